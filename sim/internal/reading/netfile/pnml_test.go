package netfile

import (
	"fmt"
	"strings"
	"testing"
)

func document(page string) string {
	return `<?xml version="1.0" encoding="ISO-8859-1"?>
<pnml xmlns="http://www.pnml.org/version-2009/grammar/pnml"><net id="n" type="http://www.pnml.org/version-2009/grammar/ptnet">
<page id="top">` + page + `</page></net></pnml>`
}

const pair = `<place id="p"/><transition id="t"/>`

func delayed(closure, ends string) string {
	return document(`<transition id="t"><delay><interval closure="` + closure + `">` + ends + `</interval></delay></transition>`)
}

var pnmlCases = []parseCase{
	{document(`<arc id="a" source="p1" target="t1"><inscription><graphics/><text> 2 </text></inscription></arc>
		<place id="p1"><name><text>a &amp; b</text></name><initialMarking><text>3</text></initialMarking></place>
		<transition id="t1"><toolspecific tool="x"><place id="p1"/></toolspecific></transition>
		<arc id="b" source="t1" target="p1"/>`), "a & b=3 t1[0,w[ a & b:2/1/0/0"},
	{document(`<place id="a"><name><text>x</text></name></place><place id="b"><name><text>x</text></name></place>`), "a=0 b=0"},
	{document(pair + `<page id="inner"><referencePlace id="r2" ref="r1"/><referencePlace id="r1" ref="p"/>
		<referenceTransition id="u" ref="t"/><arc source="r2" target="u"/><arc source="u" target="r2"/></page>`), "p=0 t[0,w[ p:1/1/0/0"},
	{document(pair + `<arc source="p" target="t"><type value="inhibitor"/><inscription><value>Default,4</value></inscription></arc>
		<arc source="p" target="t"><arctype><text>read</text></arctype></arc>`), "p=0 t[0,w[ p:0/0/1/4"},
	{document(`<place id="p"><capacity><value>0</value></capacity></place>
		<transition id="t"><rate><value>1.0</value></rate><timed><value>false</value></timed></transition>`), "p=0 t[0,w["},
	{delayed("closed", "<cn>4</cn><cn>9</cn>"), "t[4,9]"},
	{delayed("open-closed", "<cn>4</cn><cn>9.5</cn>"), "t]4,9.5]"},
	{delayed("closed-open", "<cn>4</cn><ci>infty</ci>"), "t[4,w["},
	{delayed("closed", `<cn type="rational">1<sep/>4</cn><cn type="e-notation">+2.5 <sep/> 2</cn>`), "t[0.25,250]"},
	{document(`<place id="p"><initialMarking><text> +006 </text></initialMarking></place>
		<place id="q" capacity="0"><initialMarking><text>-0</text></initialMarking></place>`), "p=6 q=0"},
	{document(pair + `<arc source="p" target="t" weight="3"/><arc source="t" target="p" weight="+2" inscription="1"/>`), "p=0 t[0,w[ p:3/2/0/0"},
	{document(pair + `<arc source="p" target="t" weight="3"><inscription><text>+3</text></inscription></arc>
		<arc source="t" target="p" inscription="4"/><arc source="p" target="t" type="inhibitor" weight="5" inscription="[0,inf)"/>`), "p=0 t[0,w[ p:3/4/0/5"},

	{document(pair + `<arc source="p" target="t" weight="3"><inscription><text>2</text></inscription></arc>`), ":3: got the weights 3 and 2"},
	{document(pair + `<arc source="p" target="t" weight="-3"/>`), `:3: got "-3", want a whole number`},
	{document(pair + `<arc source="p" target="t" weight="++3"/>`), `:3: got "++3", want a whole number`},
	{document(pair + `<arc source="p" target="t" inscription="[2,5]"/>`), ":3: timed-arc nets are not supported"},
	{document(`<place id="p" capacity="2"/>`), ":3: capacities of places are not supported"},
	{document(`<transition id="t" urgent="true"/>`), ":3: urgent transitions are not supported"},
	{document(`<place id="p"><initialMarking>1</initialMarking><initialMarking>2</initialMarking></place>`), ":3: got a second <initialMarking>"},
	{document(pair + `<referencePlace id="r" ref="p"><initialMarking>1</initialMarking></referencePlace>`), ":3: <initialmarking> elements are not"},
	{delayed("closed", `<cn>1</cn><cn base="16">10</cn>`), `:3: got a number in base "16"`},
	{delayed("closed", `<cn>0</cn><cn>1<sep/>4</cn>`), ":3: got a number of two parts"},
	{"<svg/>", ": got another kind of XML"},
	{"<pnml/>", ":1: got no <net>"},
	{"<pnml><net/>\n<net/></pnml>", ":2: got a second <net>"},
	{"<pnml>\n<net>\n</pnml>", ":3: this is not well-formed XML"},
	{`<!DOCTYPE a [<!ENTITY e SYSTEM "other.xml">]><pnml>&e;</pnml>`, ":1: this is not well-formed XML"},
	{strings.Repeat("<a>", MaxDepth+1), ":1: got elements more than 1000 deep"},
	{`<pnml><net type="http://www.pnml.org/version-2009/grammar/symmetricnet"/></pnml>`, ":1: coloured nets"},
	{document(`<place id="p"><hlinitialMarking/></place>`), ":3: coloured nets"},
	{document(`<place id="p"><initialMarking><value>0,Red,1</value></initialMarking></place>`), ":3: coloured nets"},
	{document(`<place id="p"><initialMarking><text>1,000</text></initialMarking></place>`), `:3: got "1,000", want a whole number`},
	{document(`<place id="p"><capacity><text>2</text></capacity></place>`), ":3: capacities of places are not supported"},
	{document(`<place id="p" initialMarking="1"/>`), ":3: timed-arc nets are not supported"},
	{document(`<transition id="t"><timed><value>true</value></timed></transition>`), ":3: stochastic transitions are not supported"},
	{document(`<transition id="t"><priority><text>2</text></priority></transition>`), ":3: priorities are not supported"},
	{document(`<transition id="t"><guard/></transition>`), ":3: <guard> elements are not supported"},
	{document(pair + `<arc source="p" target="t"><type value="reset"/></arc>`), `:3: "reset" arcs are not supported`},
	{document(pair + `<arc source="t" target="p"><type value="test"/></arc>`), ":3: got a test or inhibitor arc into a place"},
	{document(pair + "\n" + `<arc source="p" target="q"/>`), `:4: got "q", want the id of a place or a transition`},
	{document(pair + `<arc source="p" target="p"/>`), ":3: got an arc between two nodes of one kind"},
	{document(pair + `<referencePlace id="r" ref="r"/><arc source="r" target="t"/>`), ":3: the source of this arc is a circle"},
	{document(pair + pair), `:3: the id "p" is used twice`},
	{document(`<place/>`), ":3: got a <place> without an id"},
	{delayed("ajar", "<cn>4</cn><cn>9</cn>"), `:3: got the closure "ajar"`},
	{delayed("closed", "<cn>4</cn>"), ":3: got another kind of <delay>"},
}

func TestPNML(t *testing.T) { checkCases(t, pnmlCases) }

func TestWhatIsIgnoredButMayMatter(t *testing.T) {
	for inside, want := range map[string]string{
		`><toolspecific tool="S"><property key="distributionType">UNIFORM</property></toolspecific>`: `f:3: this <toolspecific> of "S" holds "distributionType"`,
		`><toolspecific tool="W"><time>30</time></toolspecific>`:                                     `holds "time"`,
		`><toolspecific tool="Y"><a><processingTime><b>2</b></processingTime></a></toolspecific>`:    `holds "processingTime"`,
		`><toolspecific tool="R" eft="2" lft="5"/>`:                                                  `holds "eft"`,
		`><toolspecific tool="T">delay = 5</toolspecific>`:                                           `holds "delay = 5"`,
		`><toolspecific tool="K"><kind>inhibitor</kind></toolspecific>`:                              `holds "inhibitor"`,
		`><toolspecific tool="TimeEditor"><a>2</a></toolspecific>`:                                   `holds "a"`,
		`firingTime="4">`: `the attribute "firingTime" of <transition> is ignored`,

		`><toolspecific tool="W"><time>0</time><timeUnit>1</timeUnit><probability>1.0</probability></toolspecific>`: "",
		`><toolspecific tool="P" activity="Wait some time"><note>no delay here</note></toolspecific>`:               "",
		`name="rate" positionX="40" priority="0" infiniteServer="false">`:                                           "",
	} {
		net, err := Parse("f", document(`<transition id="t" `+inside+`</transition><transition id="u" `+inside+`</transition>`))
		if err != nil {
			t.Fatal(err)
		}
		if got := fmt.Sprint(net.Warnings); !strings.Contains(got, want) || len(net.Warnings) != min(len(want), 1) {
			t.Errorf("%s: got %s, want once %q", inside, got, want)
		}
	}
}

func FuzzPNML(f *testing.F) { fuzz(f, pnmlCases) }

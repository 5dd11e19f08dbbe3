package reference

import (
	"fmt"
	"strings"
)

// A Section is a list of rules.
type Section struct {
	Name  string
	Lets  []*Expr // each Named
	Rules []*Rule
	Else  *Section
}

// A Rule gives results and sets variables. A confluent rule has only Results and a Condition.
type Rule struct {
	Results, Assignments []Assignment
	Delay                Delay
	Condition            *Expr
}

// An Assignment sets a port, or a variable if Target starts with $. In a confluent rule it
// replaces Input instead. With neither, it is a send that stands as a statement.
type Assignment struct {
	Target string
	Input  *Expr
	Value  *Expr
}

// A Delay is in milliseconds. Length is nil for Direct; Fall is set for RiseFall only.
type Delay struct {
	Kind         DelayKind
	Length, Fall *Expr
	Selection    Selection
}

// A Selection is first(N), last(N) or range(N, M); with no Name it is none.
type Selection struct {
	Name string
	N, M int
}

// picks reports whether the selection has output i of n, counted from 1.
func (s Selection) picks(i, n int) bool {
	switch s.Name {
	case "first":
		return i <= s.N
	case "last":
		return i > n-s.N
	}
	return s.N <= i && i <= s.M
}

// Expressions returns pointers to the section's expressions, in the order in which they are written.
func (s *Section) Expressions() []**Expr {
	var all []**Expr
	for _, let := range s.Lets {
		all = append(all, &let.Args[0])
	}
	for _, r := range s.Rules {
		for i := range r.Results {
			all = append(all, &r.Results[i].Value)
		}
		for i := range r.Assignments {
			all = append(all, &r.Assignments[i].Value)
		}
		for _, e := range []**Expr{&r.Delay.Length, &r.Delay.Fall, &r.Condition} {
			if *e != nil {
				all = append(all, e)
			}
		}
	}
	return all
}

// String spells the section as in a model file.
func (s *Section) String() string {
	var b strings.Builder
	fmt.Fprintf(&b, "[%s]\n", s.Name)
	for _, let := range s.Lets {
		// Outside brackets, a tuple such as [time] would look like the header of a section.
		format := choose(let.Contains(MakeTuple), "let : %s = (%v)\n", "let : %s = %v\n")
		fmt.Fprintf(&b, format, let.Name, let.Args[0])
	}
	for _, r := range s.Rules {
		fmt.Fprintf(&b, "rule : %v\n", r)
	}
	if s.Else != nil {
		fmt.Fprintf(&b, "else : %s\n", s.Else.Name)
	}
	return b.String()
}

// String spells the rule as in a model file.
func (r *Rule) String() string {
	list := func(all []Assignment) string { return "{ " + join(all, " ", Assignment.String) + " }" }
	parts := []string{list(r.Results)}
	if len(r.Results) == 1 && r.Results[0].Target == Main {
		parts[0] = braced(r.Results[0].Value)
	}
	if len(r.Assignments) > 0 {
		parts = append(parts, list(r.Assignments))
	}
	if r.Delay != (Delay{}) {
		parts = append(parts, r.Delay.String())
	}
	return fmt.Sprintf("%s { %v }", strings.Join(parts, " "), r.Condition)
}

func braced(e *Expr) string {
	if e.Kind == Literal && e.Number >= 0 {
		return e.String()
	}
	return "{ " + e.String() + " }"
}

// String spells the assignment as in a rule.
func (a Assignment) String() string {
	switch {
	case a.Input != nil:
		return fmt.Sprintf("%v := %v;", a.Input, a.Value)
	case a.Target == "":
		return fmt.Sprintf("%v;", a.Value)
	case a.Target[0] == '$':
		return fmt.Sprintf("%s := %v;", a.Target, a.Value)
	}
	return fmt.Sprintf("~%s := %v;", a.Target, a.Value)
}

// String spells the delay as in a rule.
func (d Delay) String() string {
	switch s := d.Selection; {
	case d.Kind == Bare:
		return braced(d.Length)
	case d.Kind == Direct:
		return "direct"
	case d.Kind == RiseFall:
		return fmt.Sprintf("{ riseFall(%v, %v) }", d.Length, d.Fall)
	case s.Name == "range":
		return fmt.Sprintf("inertial(%v, range(%d, %d))", d.Length, s.N, s.M)
	case s.Name != "":
		return fmt.Sprintf("inertial(%v, %s(%d))", d.Length, s.Name, s.N)
	}
	return fmt.Sprintf("%s(%v)", d.Kind, d.Length)
}

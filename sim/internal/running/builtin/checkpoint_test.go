package builtin_test

import (
	"bytes"
	"errors"
	"os"
	"testing"
	"time"

	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/sim/internal/reading/modelfile"
	"github.com/celldevs/celldevs/sim/internal/running/atomics"
)

const everyClass = `[top]
components : g@Generator q@Queue c@CPU t@Transducer x@QSS3 y@QSS2 tuples@Queue n@Petri
link : out@g in@q out@g arrived@t out@q in@c out@c done@q out@c solved@t out@c stock@n
link : out@x in@y out@y in@x out@x in@tuples
[g] distribution : exponential mean : 1
[q] preparation : 0:0:0:300
[c] distribution : normal mean : 1 deviation : 0.5
[t] frecuence : 0:0:7:0
[x] x0 : 0 dQMin : 0.01 dQRel : 0
[y] x0 : 1 dQMin : 0.01 dQRel : 0 gain : -1
[tuples] preparation : 0:0:1:0
[n] net : line.net`

// resume restores a saved state, if there is one, runs on, and saves again.
func resume(t *testing.T, saved []byte, until time.Duration, cpus int) (end []byte, transitions int64) {
	m, report := modelfile.Load("m.ma", modelfile.Options{FS: files(everyClass)})
	if m == nil {
		t.Fatal(report.Err())
	}
	net := lookahead.New()
	p, err := atomics.Start(net, m, atomics.Options{CPUs: cpus, Grain: 1})
	if err == nil && saved != nil {
		err = p.Restore(bytes.NewReader(saved))
	}
	if err == nil {
		_, err = net.Run(t.Context(), until, cpus)
	}
	var state bytes.Buffer
	if err == nil {
		err = p.Save(&state)
	}
	if err != nil {
		t.Fatal(err)
	}
	return state.Bytes(), p.Transitions()
}

// The files are what version 1 of the format holds of a run at two of its times.
func TestStoredStatesResume(t *testing.T) {
	early, earlyErr := os.ReadFile("testdata/version1-5s.state")
	want, wantErr := os.ReadFile("testdata/version1-10s.state")
	if err := errors.Join(earlyErr, wantErr); err != nil {
		t.Fatal(err)
	}
	got, _ := resume(t, early, 10*time.Second, 1)
	const counted = 16 // the header up to its count of transitions, which is a measure of work
	if !bytes.Equal(got[counted:], want[counted:]) {
		t.Errorf("got %x, want %x", got, want)
	}
}

func TestEveryClassResumes(t *testing.T) {
	want, transitions := resume(t, nil, time.Minute, 1)
	var saved []byte
	for second := range 61 {
		saved, _ = resume(t, saved, time.Duration(second)*time.Second, 1+second%3)
	}
	if !bytes.Equal(saved, want) || transitions < 1000 {
		t.Errorf("a run that was resumed every second ended in another state than one of %d unbroken transitions", transitions)
	}
}

package builtin

import (
	"math"
	"time"

	"github.com/celldevs/celldevs/internal/codec"
	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/devs"
)

// A cpu sends the whole part of its latest job one draw after that job came.
type cpu struct {
	service *distribution

	job  float64
	wait time.Duration
}

func newCPU(p *devs.Parameters) (*devs.Atomic, error) {
	service := readDistribution(p)
	return &devs.Atomic{
		Ports:     []devs.Port{in, out},
		Lookahead: service.least(),
		New:       func(*devs.Step) devs.Model { return &cpu{service: service, wait: devs.Forever} },
	}, nil
}

// jobID cuts a value towards zero. Adding zero turns -0 into 0.
func jobID(v rules.Value) float64 { return math.Trunc(v.Float()) + 0 }

func (c *cpu) TimeAdvance() time.Duration { return c.wait }

func (c *cpu) Output(s *devs.Step) { out.Send(s, rules.Number(c.job)) }

func (c *cpu) Internal(*devs.Step) { c.wait = devs.Forever }

func (c *cpu) External(s *devs.Step, _ time.Duration) {
	for job := range in.Bag(s) {
		c.job = jobID(job)
	}
	c.wait = c.service.draw(s)
}

func (c *cpu) MarshalBinary() ([]byte, error) { return codec.MarshalFixed(&c.job, &c.wait) }

func (c *cpu) UnmarshalBinary(data []byte) error { return codec.UnmarshalFixed(data, &c.job, &c.wait) }

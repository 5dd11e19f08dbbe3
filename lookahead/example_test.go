package lookahead_test

import (
	"context"
	"fmt"
	"time"

	"github.com/celldevs/celldevs/lookahead"
)

const flight = 300 * time.Millisecond

// A player returns every ball that reaches it.
type player struct {
	name    string
	stroke  lookahead.Instant
	in, out *lookahead.Channel[string]
}

func (p *player) Next() lookahead.Instant { return p.stroke }

func (p *player) Output(lookahead.Instant) error {
	ball, _ := p.out.Compose()
	*ball, p.stroke = p.name, lookahead.Never()
	return nil
}

func (p *player) Transition(at lookahead.Instant) error {
	if ball := p.in.Received(); ball != nil {
		fmt.Println(at.Time, *ball)
		p.stroke = at.After(flight)
	}
	return nil
}

func Example() {
	ping, pong := &player{name: "ping"}, &player{name: "pong", stroke: lookahead.Never()}
	net := lookahead.New()
	a, b := net.Add(ping.name, ping), net.Add(pong.name, pong)
	ping.out = lookahead.Connect[string](a, b, lookahead.Terms{Lookahead: flight})
	pong.out = lookahead.Connect[string](b, a, lookahead.Terms{Lookahead: flight})
	ping.in, pong.in = pong.out, ping.out

	stats, err := net.Run(context.Background(), time.Second, 2)
	fmt.Println(stats.Messages, "messages,", stats.Recoveries, "recoveries, error", err)
	// Output:
	// 0s ping
	// 300ms pong
	// 600ms ping
	// 900ms pong
	// 4 messages, 0 recoveries, error <nil>
}

package tpn

import "github.com/celldevs/celldevs/sim/internal/reading/netfile"

// A Handle hides a net from users, whose petri.Net has this type's layout and none of its methods.
type Handle struct{ net netfile.Net }

// NewHandle hides a net.
func NewHandle(net *netfile.Net) *Handle { return &Handle{*net} }

// Net returns what h hides.
func (h *Handle) Net() *netfile.Net { return &h.net }

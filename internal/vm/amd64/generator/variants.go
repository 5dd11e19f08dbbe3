package main

// A variant is an operation with its operand kind and options. Its name is the one that
// package amd64's variantOf gives an instruction.
type variant struct {
	name string
	emit func(*machine)
}

func allVariants() []variant {
	all := []variant{
		{"LoadRow", (*machine).loadRow},
		{"StoreColumn", (*machine).store},
		{"StoreWhereColumn", func(m *machine) { m.storeWhere(column) }},
		{"StoreWherePlane", func(m *machine) { m.storeWhere(plane) }},
		{"Abs", (*machine).abs},
		{"Floor", func(m *machine) { m.roundAll(down) }},
		{"Ceil", func(m *machine) { m.roundAll(up) }},
		{"Truncate", func(m *machine) { m.roundAll(toZero) }},
		{"Round", func(m *machine) { m.roundAll(toEven) }},
		{"Sqrt", (*machine).sqrt},
		{"Exponential", (*machine).exponential},
		{"AddLane", (*machine).addLane},
		{"Undefined", (*machine).undefined},
		{"And", func(m *machine) { m.logic("AND", false) }},
		{"AndNot", func(m *machine) { m.logic("AND", true) }},
		{"Or", func(m *machine) { m.logic("OR", false) }},
		{"Xor", func(m *machine) { m.logic("XOR", false) }},
		{"Not", (*machine).not},
		{"AndSkip", func(m *machine) { m.logic("AND", false); m.skipIfEmpty() }},
		{"AndNotSkip", func(m *machine) { m.logic("AND", true); m.skipIfEmpty() }},
		{"Call", (*machine).call},
		{"Return", (*machine).finish},
	}
	for _, shape := range []struct {
		name string
		interval
	}{{"", anyInterval}, {"Point", point}, {"AroundZero", aroundZero}, {"OneSign", oneSign}} {
		all = append(all,
			variant{"Within" + shape.name, func(m *machine) { m.within(shape.interval) }},
			variant{"CountWithinPlane" + shape.name, func(m *machine) { m.count(shape.interval) }})
	}
	for _, k := range []kind{scalar, column, plane} {
		all = append(all, variantsOn(k)...)
	}
	return all
}

func variantsOn(k kind) []variant {
	on := string(k)
	all := []variant{
		{"Load" + on, func(m *machine) { m.load(k) }},
		{"LoadWhere" + on, func(m *machine) { m.loadWhere(k) }},
		{"Min" + on, func(m *machine) { m.extreme((*machine).VMINPD, k) }},
		{"Max" + on, func(m *machine) { m.extreme((*machine).VMAXPD, k) }},
		{"Remainder" + on, func(m *machine) { m.remainder(k) }},
		{"Less" + on, func(m *machine) { m.compare(below, k) }},
		{"LessOrEqual" + on, func(m *machine) { m.compare(atMost, k) }},
		{"Greater" + on, func(m *machine) { m.compare(above, k) }},
		{"GreaterOrEqual" + on, func(m *machine) { m.compare(atLeast, k) }},
		{"Near" + on, func(m *machine) { m.near(false, k) }},
		{"NearTo" + on, func(m *machine) { m.near(true, k) }},
	}
	for _, v := range []variant{
		{"Add" + on, func(m *machine) { m.arithmetic((*machine).VADDPD, false, k) }},
		{"Subtract" + on, func(m *machine) { m.arithmetic((*machine).VSUBPD, false, k) }},
		{"SubtractFrom" + on, func(m *machine) { m.arithmetic((*machine).VSUBPD, true, k) }},
		{"Multiply" + on, func(m *machine) { m.arithmetic((*machine).VMULPD, false, k) }},
		{"Divide" + on, func(m *machine) { m.arithmetic((*machine).VDIVPD, false, k) }},
		{"DivideInto" + on, func(m *machine) { m.arithmetic((*machine).VDIVPD, true, k) }},
		{"Divide" + on + "Guarded", func(m *machine) { m.guardedDivide(false, k) }},
		{"DivideInto" + on + "Guarded", func(m *machine) { m.guardedDivide(true, k) }},
	} {
		all = append(all, v, variant{v.name + "Saturated", func(m *machine) { v.emit(m); m.saturate() }})
	}
	return all
}

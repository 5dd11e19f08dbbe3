package kernel

import "strconv"

var opNames = [...]string{
	Load: "Load", Store: "Store", StoreWhere: "StoreWhere", LoadWhere: "LoadWhere",
	Add: "Add", Subtract: "Subtract", SubtractFrom: "SubtractFrom", Multiply: "Multiply",
	Divide: "Divide", DivideInto: "DivideInto", Min: "Min", Max: "Max", Remainder: "Remainder",
	Abs: "Abs", Floor: "Floor", Ceil: "Ceil", Truncate: "Truncate", Round: "Round", Sqrt: "Sqrt",
	Exponential: "Exponential", AddLane: "AddLane", CountWithin: "CountWithin", CountExactly: "CountExactly",
	Less: "Less", LessOrEqual: "LessOrEqual", Greater: "Greater", GreaterOrEqual: "GreaterOrEqual",
	Near: "Near", NearTo: "NearTo", Within: "Within", Undefined: "Undefined",
	LoadSmall: "LoadSmall", StoreSmall: "StoreSmall", StoreSmallWhere: "StoreSmallWhere", AddSmall: "AddSmall",
	SubtractSmall: "SubtractSmall", CountSmall: "CountSmall", SmallWithin: "SmallWithin",
	And: "And", AndNot: "AndNot", Or: "Or", Xor: "Xor", Not: "Not",
	AndSkip: "AndSkip", AndNotSkip: "AndNotSkip", Call: "Call", Return: "Return",
}

var kindNames = [...]string{
	Scalar: "Scalar", Column: "Column", Plane: "Plane", Row: "Row", BytePlane: "BytePlane", ByteColumn: "ByteColumn", ByteConstant: "ByteConstant",
}

func (op Op) String() string  { return nameIn(opNames[:], int(op)) }
func (k Kind) String() string { return nameIn(kindNames[:], int(k)) }

func nameIn(names []string, i int) string {
	if i < len(names) {
		return names[i]
	}
	return strconv.Itoa(i)
}

func (op Op) hasOperand() bool {
	return op <= Remainder || CountWithin <= op && op <= NearTo || LoadSmall <= op && op <= CountSmall
}

func (op Op) skips() bool   { return op == AndSkip || op == AndNotSkip }
func (op Op) isSmall() bool { return LoadSmall <= op && op <= SmallWithin }

func (in Instruction) usesBytes() bool {
	return in.Op.isSmall() || in.Op.hasOperand() && in.X.Kind >= BytePlane
}

func (op Op) takes(k Kind) bool {
	switch op {
	case Load:
		return k <= ByteColumn
	case Store:
		return k == Column
	case StoreWhere:
		return k == Column || k == Plane || k == BytePlane
	case CountWithin, CountExactly:
		return k == Plane
	case StoreSmall:
		return k == ByteColumn
	case StoreSmallWhere, CountSmall:
		return k == BytePlane
	case LoadSmall, AddSmall, SubtractSmall:
		return BytePlane <= k && k <= ByteConstant
	}
	return k <= Plane
}

package isa

import "testing"

func TestEveryRowIsComplete(t *testing.T) {
	names := map[string]bool{}
	for op := range Ops() {
		row := op.Row()
		if row.Name == "" || row.Class == 0 {
			t.Fatalf("operation %d has no row", op)
		}
		hasMeaning := row.Class == Arithmetic || row.Class == Comparison || row.Class == Logic
		for fault, has := range map[string]bool{
			"shares its name":                        names[row.Name],
			"shares its function":                    row.Function != "" && names[row.Function],
			"lacks Scalar, or needs none":            hasMeaning != (row.Scalar != nil),
			"lacks Bounds, or needs none":            (row.Class == Arithmetic) != (row.Bounds != nil),
			"lacks ReadsAcc":                         (row.Class == Arithmetic || row.Class == Comparison) && !op.Has(ReadsAcc),
			"lacks GivesMask":                        (row.Class == Comparison || row.Class == Logic) && !op.Has(GivesMask),
			"lacks a Cost":                           (row.Class == Arithmetic || row.Class == Comparison) && row.Cost == 0,
			"lacks Cycles":                           op.IsInstruction() && op != Return && row.Cycles == 0,
			"is a function but not plain arithmetic": row.Function != "" && (row.Class != Arithmetic || op.Has(HasTolerance)),
			"is not the reverse of its reverse":      row.Reversed != None && row.Reversed.Row().Reversed != op,
		} {
			if has {
				t.Errorf("%v %s", op, fault)
			}
		}
		names[row.Name] = true
		names[row.Function] = true
	}
}

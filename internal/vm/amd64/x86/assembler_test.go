package x86

import (
	"encoding/hex"
	"strings"
	"testing"
)

// The bytes are those that the GNU assembler makes of each text.
func TestEncodings(t *testing.T) {
	for _, c := range []struct {
		text, want string
		write      func(*Assembler)
	}{
		{"add rax, rbx", "4803c3", func(a *Assembler) { a.Integer(ADD, Bits64, RAX, RBX.Operand()) }},
		{"and eax, [r14+8]", "41234608", func(a *Assembler) { a.Integer(AND, Bits32, RAX, At(R14, 8)) }},
		{"mov rdx, [r12]", "498b1424", func(a *Assembler) { a.Integer(MOV, Bits64, RDX, At(R12, 0)) }},
		{"mov r9, [r13]", "4d8b4d00", func(a *Assembler) { a.Integer(MOV, Bits64, R9, At(R13, 0)) }},
		{"lea r8, [rbx+128]", "4c8d8380000000", func(a *Assembler) { a.Integer(LEA, Bits64, R8, At(RBX, 128)) }},
		{"sub rdx, [rdi+r10-128]", "4a2b541780", func(a *Assembler) { a.Integer(SUB, Bits64, RDX, AtSum(RDI, R10, -128)) }},
		{"cmp dword ptr [r14], 0", "41833e00", func(a *Assembler) { a.Immediate(CMP, Bits32, At(R14, 0), 0) }},
		{"add rbx, 256", "4881c300010000", func(a *Assembler) { a.Immediate(ADD, Bits64, RBX.Operand(), 256) }},
		{"mov qword ptr [r14+16], 0", "49c7461000000000", func(a *Assembler) { a.Immediate(MOV, Bits64, At(R14, 16), 0) }},
		{"test r14d, 4", "41f7c604000000", func(a *Assembler) { a.Immediate(TEST, Bits32, R14.Operand(), 4) }},
		{"mov [rsi+32], r14", "4c897620", func(a *Assembler) { a.Store(Bits64, At(RSI, 32), R14) }},
		{"prefetcht0 [rbx+64]", "0f184b40", func(a *Assembler) { a.Prefetch(At(RBX, 64)) }},
		{"sar r9, 3", "49c1f903", func(a *Assembler) { a.ShiftRight(R9, 3) }},
		{"lea rbx, [rdi+r8*8]", "4a8d1cc7", func(a *Assembler) { a.Integer(LEA, Bits64, RBX, AtNumber(RDI, R8, 0)) }},
		{"not eax", "f7d0", func(a *Assembler) { a.Not(Bits32, RAX) }},
		{"imul rbx, [rax], 512", "48691800020000", func(a *Assembler) { a.Multiply(Bits64, RBX, At(RAX, 0), 512) }},
		{"andn rax, rax, [r14+24]", "c4c2f8f24618", func(a *Assembler) { a.AndNot(Bits64, RAX, RAX, At(R14, 24)) }},
		{"pdep eax, eax, [r15]", "c4c27bf507", func(a *Assembler) { a.Deposit(Bits32, RAX, At(R15, 0)) }},
		{"rorx rdx, r11, 3", "c4c3fbf0d303", func(a *Assembler) { a.RotateRight(RDX, R11, 3) }},
		{"push rsi; movabs rsi, 0x12345678; call [rsi]; pop rsi; ret", "5648be7856341200000000ff165ec3", func(a *Assembler) { a.CallWith(0x12345678); a.Return() }},
		{"vaddpd ymm1, ymm2, ymm3", "c5ed58cb", func(a *Assembler) { a.VEX(VADDPD, 1, 2, Vector(3).Operand()) }},
		{"vmulpd ymm9, ymm15, [r8+4096]", "c44105598800100000", func(a *Assembler) { a.VEX(VMULPD, 9, 15, At(R8, 4096)) }},
		{"vmovupd [rdx+32], ymm10", "c57d115220", func(a *Assembler) { a.VEX(VMOVUPDStore, 10, 0, At(RDX, 32)) }},
		{"vblendvpd ymm0, ymm1, [rbx], ymm15", "c4e3754b03f0", func(a *Assembler) { a.VEX(VBLENDVPD, 0, 1, At(RBX, 0), 15<<4) }},
		{"vpermq ymm12, ymm12, 0xd8", "c443fd00e4d8", func(a *Assembler) { a.VEX(VPERMQ, 12, 0, Vector(12).Operand(), 0xd8) }},
		{"vpmaxud ymm9, ymm9, ymm3", "c462353fcb", func(a *Assembler) { a.VEX(VPMAXUD, 9, 9, Vector(3).Operand()) }},
		{"vtestpd ymm8, ymm9", "c4427d0fc1", func(a *Assembler) { a.VEX(VTESTPD, 8, 0, Vector(9).Operand()) }},
		{"vpandn ymm12, ymm10, ymm12", "c4412ddfe4", func(a *Assembler) { a.VEX(VPANDN, 12, 10, Vector(12).Operand()) }},
		{"vpsllq ymm15, ymm15, 4", "c4c10573f704", func(a *Assembler) { a.ShiftQuadsLeft(15, 4) }},
		{"vpsrld ymm10, ymm10, 16", "c4c12d72d210", func(a *Assembler) { a.ShiftDoublesRight(10, 16) }},
		{"vmovd xmm15, eax", "c5796ef8", func(a *Assembler) { a.ToVector(15, RAX) }},
		{"vaddpd zmm16, zmm23, zmm31", "6281c54058c7", func(a *Assembler) { a.EVEX(VADDPD, 0, 16, 23, Vector(31).Operand()) }},
		{"vsubpd zmm17{k1}, zmm17, zmm24", "6281f5415cc8", func(a *Assembler) { a.EVEX(VSUBPD, 1, 17, 17, Vector(24).Operand()) }},
		{"vdivpd zmm18, zmm26, [r9+8128]", "62c1ad405e517f", func(a *Assembler) { a.EVEX(VDIVPD, 0, 18, 26, At(R9, 8128)) }},
		{"vmovupd zmm19, [rbx+8]", "62e1fd48109b08000000", func(a *Assembler) { a.EVEX(VMOVUPD, 0, 19, 0, At(RBX, 8)) }},
		{"vmovupd [r13+8192]{k2}, zmm20", "62c1fd4a11a500200000", func(a *Assembler) { a.EVEX(VMOVUPDStore, 2, 20, 0, At(R13, 8192)) }},
		{"vbroadcastsd zmm24, [rdi+rdx+1016]", "6262fd481944177f", func(a *Assembler) { a.EVEX(VBROADCASTSD, 0, 24, 0, AtSum(RDI, RDX, 1016)) }},
		{"vcmppd k3{k3}, zmm27, [r12-64], 0x1d", "62d1a543c25c24ff1d", func(a *Assembler) { a.EVEX(VCMPPD, 3, 3, 27, At(R12, -64), 0x1d) }},
		{"vpcmpgtq k1, zmm27, zmm28", "6292a54037cc", func(a *Assembler) { a.EVEX(VPCMPGTQ, 0, 1, 27, Vector(28).Operand()) }},
		{"vfixupimmpd zmm16, zmm16, zmm31, 0", "6283fd4054c700", func(a *Assembler) { a.EVEX(VFIXUPIMMPD, 0, 16, 16, Vector(31).Operand(), 0) }},
		{"kmovq k1, rax; kmovq rax, k2", "c4e1fb92c8c4e1fb93c2", func(a *Assembler) { a.ToOpmask(1, RAX); a.FromOpmask(RAX, 2) }},
		{"kshiftrq k2, k1, 56", "c4e3f931d138", func(a *Assembler) { a.ShiftOpmaskRight(2, 1, 56) }},
		{"kunpckbw k1, k2, k1", "c5ed4bc9", func(a *Assembler) { a.JoinOpmasks(1, 2, 8) }},
		{"kunpckwd k2, k3, k2", "c5e44bd2", func(a *Assembler) { a.JoinOpmasks(2, 3, 16) }},
		{"kunpckdq k1, k2, k1", "c4e1ec4bc9", func(a *Assembler) { a.JoinOpmasks(1, 2, 32) }},
	} {
		var a Assembler
		c.write(&a)
		if hex.EncodeToString(a.Finish()) != c.want {
			t.Errorf("%s: got %x, want %s", c.text, a.Finish(), c.want)
		}
	}
}

func TestJumpsAndConstantsCountFromTheEndOfTheirInstruction(t *testing.T) {
	var a Assembler
	start, end := a.NewLabel(), a.NewLabel()
	a.Bind(start)
	a.Jump(Zero, end)
	a.VEX(VCMPPD, 0, 0, a.Constant(Repeat(7)), 0)
	a.VEX(VADDPD, 0, 0, a.Constant(Repeat(7)))
	a.Jump(Always, start)
	a.Bind(end)
	want := "0f8416000000" + "c5fdc2051100000000" + "c5fd580509000000" + "e9e4ffffff" + "cccccccc" + strings.Repeat("0700000000000000", 4)
	if got := hex.EncodeToString(a.Finish()); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

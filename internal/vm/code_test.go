package vm

import (
	"runtime"
	"slices"
	"testing"

	"github.com/celldevs/celldevs/internal/vm/isa"
)

// linkLengths links programs of some lengths, which use bytes if they may. It also returns whether each image was allowed to.
func linkLengths(k Kernels, lengths ...int) (code *Code, allowed []bool) {
	code = Link(k, func(bytes bool) *Image {
		allowed = append(allowed, bytes)
		in := isa.Instruction{Op: isa.Load}
		if bytes {
			in = isa.Instruction{Op: isa.LoadSmall, X: isa.Operand{Kind: isa.ByteConstant}}
		}
		image := &Image{}
		for _, length := range lengths {
			image.Programs = append(image.Programs, ProgramImage{Code: slices.Repeat([]isa.Instruction{in}, length)})
		}
		return image
	})
	return code, allowed
}

func TestCodeNamesWhatReallyRuns(t *testing.T) {
	for _, k := range KernelSets() {
		short, long := k.Name(), k.Name()
		shortImages, longImages := []bool{k.HasBytes()}, []bool{k.HasBytes()}
		if short == "avx2" || short == "avx512" {
			long += "-threaded"
			longImages = []bool{true, false}
		}
		if runtime.GOOS == "windows" {
			short, shortImages = long, longImages
		}
		if code, images := linkLengths(k, 3, 5); code.Kernels() != short || !slices.Equal(images, shortImages) {
			t.Errorf("%s, short programs: got %s after images with bytes %v, want %s after %v", k.Name(), code.Kernels(), images, short, shortImages)
		}
		if code, images := linkLengths(k, 3, 1<<16, 5); code.Kernels() != long || !slices.Equal(images, longImages) {
			t.Errorf("%s, a long program: got %s after images with bytes %v, want %s after %v", k.Name(), code.Kernels(), images, long, longImages)
		}
	}
}

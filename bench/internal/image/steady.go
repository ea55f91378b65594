package image

import (
	"bytes"
	"slices"
	"strings"

	"github.com/antfloor/antfloor/bench/internal/agent"
)

// makeSteady takes chance out of how the runtime fills memory. Where a toolchain lacks one of these functions, memory
// only seems to differ more often.
func (m *Image) makeSteady(file []byte) {
	m.fixOrderOfMaps(file)
	// Small objects must not share a slot, and no slot may keep bytes of the object that it had before.
	m.divert(file, "runtime.mallocgcTiny", "runtime.mallocgcSmallNoscan")
	if clearSlot, found := m.table[agent.ClearSlot]; found {
		m.replaceCalls(file, "runtime.mallocgcSmallScanNoHeader", "runtime.memclrNoHeapPointers", func(site uint64) []byte {
			return m.machine.call(site, clearSlot.Value)
		})
	}
}

func (m *Image) fixOrderOfMaps(file []byte) {
	for _, source := range []string{"runtime.bootstrapRand", "internal/runtime/maps.rand"} {
		copy(m.bytesOf(file, source), slices.Concat(m.machine.loadOne, m.machine.ret))
	}
	m.divert(file, "runtime.memhash64", agent.SteadyHash)
	// sync.Map takes its seed from runtime.rand. That stays, as math/rand would spin on a constant.
	for name := range m.table {
		if strings.HasPrefix(name, "internal/sync.(*HashTrieMap[") && strings.HasSuffix(name, ".initSlow") {
			m.replaceCalls(file, name, "runtime.rand", func(uint64) []byte { return m.machine.loadOne })
		}
	}
}

func (m *Image) divert(file []byte, from, to string) {
	if target, found := m.table[to]; found {
		copy(m.bytesOf(file, from), m.machine.jumpWithTrue(m.table[from].Value, target.Value))
	}
}

// replaceCalls looks at the code, as object files know much of the runtime by number only.
func (m *Image) replaceCalls(file []byte, caller, callee string, replacement func(site uint64) []byte) {
	code, start, target := m.bytesOf(file, caller), m.table[caller].Value, m.table[callee].Value
	for i := range code {
		if site := start + uint64(i); bytes.HasPrefix(code[i:], m.machine.call(site, target)) {
			copy(code[i:], replacement(site))
		}
	}
}

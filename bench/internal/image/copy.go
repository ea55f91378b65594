package image

import (
	"errors"
	"slices"

	"github.com/antfloor/antfloor/bench/internal/agent"
)

// Traced is a copy of the binary that starts the agent's tracing before any package is initialised, with the files at path.
// A steady one also leaves the same memory each time, as far as the runtime decides that.
func (m *Image) Traced(path string, steady bool) ([]byte, error) {
	file := slices.Clone(m.file)
	// An init task is eight bytes, and the addresses of its functions.
	task, variable := m.bytesOf(file, "runtime..inittask"), m.bytesOf(file, agent.TracingVariable)
	if len(task) < 16 || variable == nil || m.bytesOf(file, agent.TracingStart) == nil {
		return nil, errors.New("the runtime is not as this antbench knows it")
	}
	last := task[len(task)-8:]
	t := agent.Tracing{Displaced: le.Uint64(last), Path: path}
	t.Text, t.TextEnd = m.text()
	t.Data, t.DataEnd = m.Variables()
	t.Types, t.TypesEnd = m.table["runtime.types"].Value, m.table["runtime.etypes"].Value
	le.PutUint64(last, m.table[agent.TracingStart].Value)
	if steady {
		m.makeSteady(file)
	}
	return file, t.Fill(variable)
}

// bytesOf is the part of a copy that holds a symbol, or nil.
func (m *Image) bytesOf(file []byte, name string) []byte {
	if s, at := m.table[name], m.offset(m.table[name].Value, int(m.table[name].Size)); at >= 0 && s.Size > 0 {
		return file[at:][:s.Size]
	}
	return nil
}

func (m *Image) text() (from, to uint64) {
	return m.table["runtime.text"].Value &^ (agent.SlotSpan - 1), m.table["runtime.etext"].Value
}

// Slots is the agent's file that asks for a trap in some functions, and the offset of each one's slot in that.
func (m *Image) Slots(functions []Function) (file []byte, offsets []int, err error) {
	from, to := m.text()
	file = make([]byte, (to-from+agent.SlotSpan-1)/agent.SlotSpan*agent.SlotSize)
	for _, f := range functions {
		code := m.offset(f.Address, 4)
		if code < 0 || f.Address < from || f.Address >= to || f.Address%agent.SlotSpan != 0 {
			return nil, nil, errors.New("the linker has put " + m.Name(f.Symbols[0]) + " where no trap can be set")
		}
		at := int(f.Address-from) / agent.SlotSpan * agent.SlotSize
		copy(file[at:], m.file[code:][:4])
		file[at+agent.IsEntry], offsets = 1, append(offsets, at)
	}
	return file, offsets, nil
}

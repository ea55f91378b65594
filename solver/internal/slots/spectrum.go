package slots

import (
	"math"
	"slices"
)

// matrix is square and symmetric.
type matrix [][]float64

func newMatrix(n int, entry func(i, j int) float64) matrix {
	m := make(matrix, n)
	for i := range m {
		m[i] = make([]float64, n)
		for j := range m[i] {
			m[i][j] = entry(i, j)
		}
	}
	return m
}

// centred takes away the mean of each row and column.
func (m matrix) centred() matrix {
	means, whole, n := make([]float64, len(m)), 0.0, float64(len(m))
	for i, row := range m {
		for _, v := range row {
			means[i] += v / n
		}
		whole += means[i] / n
	}
	return newMatrix(len(m), func(i, j int) float64 { return m[i][j] - (means[i] + means[j]) + whole })
}

// spectrum has a matrix's eigenvalues, and an eigenvector for each.
type spectrum struct {
	values  []float64
	vectors matrix
}

// decompose is Jacobi's method, to about three digits. A library's would not give the same bits on every architecture.
// It leaves off early if stopped says so.
func (m matrix) decompose(stopped func() bool) spectrum {
	const mostSweeps, precision = 12, 1e-3
	n, norm := len(m), 0.0
	a := newMatrix(n, func(i, j int) float64 { return m[i][j] })
	vectors := newMatrix(n, func(i, j int) float64 { return float64(1 - min(1, max(i-j, j-i))) })
	for _, v := range slices.Concat(m...) {
		norm += float64(v * v)
	}
	negligible := precision * math.Sqrt(norm) / float64(n)
	for sweep, turned := 0, true; sweep < mostSweeps && turned; sweep++ {
		turned = false
		for p := 0; p < n && !stopped(); p++ {
			for q := p + 1; q < n; q++ {
				if math.Abs(a[p][q]) > negligible {
					a.zero(p, q, vectors)
					turned = true
				}
			}
		}
	}
	s := spectrum{vectors: vectors}
	for i := range a {
		s.values = append(s.values, a[i][i])
	}
	return s
}

// zero turns the axes p and q so that their entry vanishes.
func (m matrix) zero(p, q int, vectors matrix) {
	theta := (m[q][q] - m[p][p]) / (2 * m[p][q])
	tan := math.Copysign(1, theta) / (math.Abs(theta) + math.Sqrt(float64(theta*theta)+1))
	cos := 1 / math.Sqrt(float64(tan*tan)+1)
	sin, shift := tan*cos, float64(tan*m[p][q])
	pp, qq := m[p][p]-shift, m[q][q]+shift
	for _, rows := range []matrix{m, vectors} {
		first, second := rows[p], rows[q][:len(rows[p])]
		for k, u := range first {
			first[k], second[k] = float64(cos*u)-float64(sin*second[k]), float64(sin*u)+float64(cos*second[k])
		}
	}
	m[p][p], m[q][q], m[p][q], m[q][p] = pp, qq, 0, 0
	for k, row := range m {
		row[p], row[q] = m[p][k], m[q][k]
	}
}

// with is the matrix whose eigenvalues are f of these.
func (s spectrum) with(f func(value float64) float64) matrix {
	m := newMatrix(len(s.values), func(_, _ int) float64 { return 0 })
	for k, vector := range s.vectors {
		value := f(s.values[k])
		for i, row := range m {
			for j := range row {
				row[j] += float64(value * float64(vector[i]*vector[j]))
			}
		}
	}
	return m
}

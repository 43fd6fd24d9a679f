package glmm

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
)

// hessian is H = I + Z'WZ, where Z holds each row's deviations, so that the
// random effects are standard normal and a deviation of zero is no singularity.
//
// The block of the factor with the most levels is diagonal, and is eliminated
// first. What is left, the Schur complement S over the other factors, is the
// only dense matrix. Vectors hold those other factors first, the wide one last.
type hessian struct {
	design *Design
	wide   int   // the eliminated factor, or -1 if there are no factors
	others []int // the rest
	offset []int // of each factor in a vector
	dense  int   // the order of S
	size   int

	// Each level of the wide factor shares rows with only a few levels of the others. Those pairs,
	// the links, are stored in compressed sparse rows.
	linkStart []int32
	link      []int32   // index in S
	linkOf    [][]int32 // per other factor, per row

	sd       []float64
	diagonal []float64
	cross    []float64 // per link: its entry of H over the diagonal's
	chol     []float64 // the lower Cholesky factor of S
	inverse  []float64 // the lower triangle of S⁻¹
}

func newHessian(d *Design) *hessian {
	h := &hessian{design: d, wide: -1, offset: make([]int, len(d.levels))}
	if len(d.levels) == 0 {
		return h
	}
	h.wide = slices.Index(d.levels, slices.Max(d.levels))
	for k, levels := range d.levels {
		if k != h.wide {
			h.others = append(h.others, k)
			h.offset[k] = h.dense
			h.dense += levels
		}
	}
	h.offset[h.wide] = h.dense
	h.size = h.dense + d.levels[h.wide]

	neighbours := make([][]int32, d.levels[h.wide])
	for _, k := range h.others {
		for i, j := range d.level[k] {
			w := d.level[h.wide][i]
			neighbours[w] = append(neighbours[w], int32(h.offset[k])+j)
		}
	}
	h.linkStart = []int32{0}
	for w := range neighbours {
		slices.Sort(neighbours[w])
		neighbours[w] = slices.Compact(neighbours[w])
		h.link = append(h.link, neighbours[w]...)
		h.linkStart = append(h.linkStart, int32(len(h.link)))
	}
	for _, k := range h.others {
		linkOf := make([]int32, d.Rows())
		for i, j := range d.level[k] {
			w := d.level[h.wide][i]
			at, _ := slices.BinarySearch(neighbours[w], int32(h.offset[k])+j)
			linkOf[i] = h.linkStart[w] + int32(at)
		}
		h.linkOf = append(h.linkOf, linkOf)
	}
	h.diagonal = make([]float64, len(neighbours))
	h.cross = make([]float64, len(h.link))
	h.chol = make([]float64, h.dense*h.dense)
	h.inverse = make([]float64, h.dense*h.dense)
	return h
}

func (h *hessian) links(w int) ([]int32, []float64) {
	from, to := h.linkStart[w], h.linkStart[w+1]
	return h.link[from:to], h.cross[from:to]
}

// index returns where row i's level of factor k is in a vector.
func (h *hessian) index(k, i int) int { return h.offset[k] + int(h.design.level[k][i]) }

// factorise builds and factors H for the given deviations and row weights.
func (h *hessian) factorise(sd, weight []float64) error {
	if h.wide < 0 {
		return nil
	}
	h.sd = slices.Clone(sd)
	m, s := h.dense, h.chol
	clear(s)
	clear(h.cross)
	for j := range m {
		s[j*m+j] = 1
	}
	for w := range h.diagonal {
		h.diagonal[w] = 1
	}
	for i, w := range h.design.level[h.wide] {
		h.diagonal[w] += sd[h.wide] * sd[h.wide] * weight[i]
		for a, k := range h.others {
			h.cross[h.linkOf[a][i]] += sd[h.wide] * sd[k] * weight[i]
			for _, l := range h.others[:a+1] {
				s[h.index(k, i)*m+h.index(l, i)] += sd[k] * sd[l] * weight[i]
			}
		}
	}
	for w, diagonal := range h.diagonal {
		links, cross := h.links(w)
		for a, j := range links {
			row := s[j*int32(m):]
			entry := cross[a]
			cross[a] /= diagonal
			for b, l := range links[:a+1] {
				row[l] -= entry * cross[b]
			}
		}
	}
	if !cholesky(s, m) {
		return errors.New("the random effects' Hessian is not positive definite")
	}
	return nil
}

func (h *hessian) logDet() float64 {
	sum := 0.0
	for _, diagonal := range h.diagonal {
		sum += math.Log(diagonal)
	}
	for j := range h.dense {
		sum += 2 * math.Log(h.chol[j*h.dense+j])
	}
	return sum
}

// solve overwrites b with H⁻¹b.
func (h *hessian) solve(b []float64) {
	head, tail := b[:h.dense], b[h.dense:]
	for w := range tail {
		links, cross := h.links(w)
		for a, j := range links {
			head[j] -= cross[a] * tail[w]
		}
	}
	if h.dense > 0 {
		factor := blas64.Triangular{Uplo: blas.Lower, Diag: blas.NonUnit, N: h.dense, Stride: h.dense, Data: h.chol}
		vector := blas64.Vector{N: h.dense, Inc: 1, Data: head}
		blas64.Trsv(blas.NoTrans, factor, vector)
		blas64.Trsv(blas.Trans, factor, vector)
	}
	for w := range tail {
		tail[w] /= h.diagonal[w]
		links, cross := h.links(w)
		for a, j := range links {
			tail[w] -= cross[a] * head[j]
		}
	}
}

// variances returns the diagonal of H⁻¹, and writes z'H⁻¹z for each row into
// leverage. It needs H⁻¹ only where H is not zero.
func (h *hessian) variances(leverage []float64) []float64 {
	variance := make([]float64, h.size)
	if h.wide < 0 {
		return variance
	}
	m, inverse := h.dense, h.inverse
	invert(inverse, h.chol, m)
	for j := range m {
		variance[j] = inverse[j*m+j]
	}
	covariance := make([]float64, len(h.link))
	inParallel(len(h.diagonal), func(w int) {
		links, cross := h.links(w)
		own := covariance[h.linkStart[w]:h.linkStart[w+1]]
		for a, j := range links {
			row := inverse[j*int32(m):]
			sum := row[j] * cross[a]
			for b, l := range links[:a] {
				sum += row[l] * cross[b]
				own[b] -= row[l] * cross[a]
			}
			own[a] -= sum
		}
		variance[m+w] = 1 / h.diagonal[w]
		for a := range own {
			variance[m+w] -= cross[a] * own[a]
		}
	})
	sd := h.sd
	for i := range leverage {
		sum := sd[h.wide] * sd[h.wide] * variance[h.index(h.wide, i)]
		for a, k := range h.others {
			j := h.index(k, i)
			sum += sd[k]*sd[k]*variance[j] + 2*sd[h.wide]*sd[k]*covariance[h.linkOf[a][i]]
			for _, l := range h.others[:a] {
				sum += 2 * sd[k] * sd[l] * inverse[j*m+h.index(l, i)]
			}
		}
		leverage[i] = sum
	}
	return variance
}

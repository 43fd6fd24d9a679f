package glmm

import (
	"math"
	"runtime"
	"sync"
	"sync/atomic"

	"gonum.org/v1/gonum/floats"
)

// gonum's Dpotrf and Dpotri spend most of their time on one core, in kernels
// without assembly. Arranged by rows, as here, the same work is all dot
// products, which have assembly, and the rows can be shared among cores.

// panel is how many rows are finished at a time; so many stay in the cache.
const panel = 48

// cholesky overwrites the lower triangle of the n×n matrix a with L, where
// a = LL'. It reports whether a is positive definite.
func cholesky(a []float64, n int) bool {
	eliminate := func(i, from, to int) {
		row := a[i*n:]
		for j := from; j < to; j++ {
			row[j] = (row[j] - floats.Dot(row[:j], a[j*n:j*n+j])) / a[j*n+j]
		}
	}
	for from := 0; from < n; from += panel {
		to := min(from+panel, n)
		for i := from; i < to; i++ {
			eliminate(i, from, i)
			row := a[i*n : i*n+i]
			pivot := a[i*n+i] - floats.Dot(row, row)
			if pivot <= 0 || math.IsNaN(pivot) {
				return false
			}
			a[i*n+i] = math.Sqrt(pivot)
		}
		inParallel(n-to, func(i int) { eliminate(to+i, from, to) })
	}
	return true
}

// invert writes the lower triangle of (LL')⁻¹ into inverse. It keeps U = L⁻ᵀ
// in the upper triangle meanwhile, since the inverse is UU'.
func invert(inverse, l []float64, n int) {
	inParallel(n, func(i int) {
		u := inverse[i*n:]
		u[i] = 1 / l[i*n+i]
		for j := i + 1; j < n; j++ {
			u[j] = -floats.Dot(u[i:j], l[j*n+i:j*n+j]) / l[j*n+j]
		}
	})
	diagonal := make([]float64, n)
	inParallel(n, func(i int) {
		u := inverse[i*n+i : (i+1)*n]
		for j := range i {
			inverse[i*n+j] = floats.Dot(u, inverse[j*n+i:(j+1)*n])
		}
		diagonal[i] = floats.Dot(u, u)
	})
	for i, value := range diagonal {
		inverse[i*n+i] = value
	}
}

// inParallel calls do(0) to do(n-1) on all cores.
func inParallel(n int, do func(i int)) {
	var next atomic.Int64
	var workers sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), n) {
		workers.Go(func() {
			for i := int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
				do(i)
			}
		})
	}
	workers.Wait()
}

// Package team runs a graph of tasks on all cores, and lets idle workers help with the loops inside a task.
//
// The pieces last tens of microseconds, less than it takes to wake a thread, so idle workers spin. They exist only
// during Run, which allocates nothing.
package team

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// Loop is work whose iterations are independent. Worker identifies scratch memory that nobody else is using.
type Loop interface{ Iterate(i, worker int) }

// Team is a fixed graph of tasks and the workers that run it.
type Team struct {
	tasks   Loop
	after   [][]int // the tasks that wait for each task
	needs   []int32
	waiting []atomic.Int32 // unfinished predecessors, or -1 once claimed
	left    atomic.Int32
	loops   []sharedLoop
	starts  []func()
	running sync.WaitGroup
}

type sharedLoop struct {
	loop  Loop
	state atomic.Uint64 // iterations<<32 | next
	done  atomic.Int32
	_     [96]byte // its own cache line
}

// New returns a team whose task i runs tasks.Iterate(i, worker) once the tasks in before[i] have finished.
func New(workers int, tasks Loop, before [][]int) *Team {
	n := len(before)
	t := &Team{
		tasks: tasks, after: make([][]int, n), needs: make([]int32, n),
		waiting: make([]atomic.Int32, n), loops: make([]sharedLoop, workers),
	}
	for i, list := range before {
		t.needs[i] = int32(len(list))
		for _, j := range list {
			t.after[j] = append(t.after[j], i)
		}
	}
	for worker := 1; worker < workers; worker++ {
		t.starts = append(t.starts, func() {
			t.work(worker)
			t.running.Done()
		})
	}
	return t
}

// Run runs every task once.
func (t *Team) Run() {
	for i, n := range t.needs {
		t.waiting[i].Store(n)
	}
	t.left.Store(int32(len(t.needs)))
	t.running.Add(len(t.starts))
	for _, start := range t.starts {
		go start()
	}
	t.work(0)
	t.running.Wait()
}

func (t *Team) work(worker int) {
	for idle := 0; t.left.Load() > 0; {
		if !t.runTask(worker) && !t.help(worker) {
			pause(&idle)
		}
	}
}

func pause(idle *int) {
	if *idle++; *idle%512 == 0 {
		runtime.Gosched()
		yieldThread()
	}
}

func (t *Team) runTask(worker int) bool {
	for i := range t.waiting {
		if t.waiting[i].Load() == 0 && t.waiting[i].CompareAndSwap(0, -1) {
			t.tasks.Iterate(i, worker)
			for _, j := range t.after[i] {
				t.waiting[j].Add(-1)
			}
			t.left.Add(-1)
			return true
		}
	}
	return false
}

func (t *Team) help(worker int) (helped bool) {
	for i := range t.loops {
		helped = t.loops[i].runOne(worker) || helped
	}
	return helped
}

func (s *sharedLoop) runOne(worker int) bool {
	for {
		state := s.state.Load()
		if uint32(state) >= uint32(state>>32) {
			return false
		}
		if s.state.CompareAndSwap(state, state+1) {
			s.loop.Iterate(int(uint32(state)), worker)
			s.done.Add(1)
			return true
		}
	}
}

// For runs n iterations of loop from within a task on the given worker, helped by idle workers. A nil team runs them
// in order.
func (t *Team) For(worker, n int, loop Loop) {
	if t == nil || len(t.loops) == 1 || n == 1 {
		for i := range n {
			loop.Iterate(i, worker)
		}
		return
	}
	s := &t.loops[worker]
	s.loop = loop
	s.done.Store(0)
	s.state.Store(uint64(n) << 32)
	for idle := 0; s.done.Load() < int32(n); {
		if !s.runOne(worker) {
			pause(&idle)
		}
	}
}

// Each calls do(i) for every i below n on all cores. It is for set-up work, and allocates.
func Each(n int, do func(i int)) {
	var next atomic.Int64
	var running sync.WaitGroup
	for range min(n, runtime.GOMAXPROCS(0)) {
		running.Go(func() {
			for i := next.Add(1) - 1; i < int64(n); i = next.Add(1) - 1 {
				do(int(i))
			}
		})
	}
	running.Wait()
}

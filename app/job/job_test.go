package job_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"nrp-studio/app/job"
	"nrp-studio/app/job/jobtest"
)

func reporter(log *[]int, n int) job.Work {
	return func(task job.Task) { task.Post(func() { *log = append(*log, n) }) }
}

func TestStartReportsTheLastRequestAlone(t *testing.T) {
	loop := jobtest.New(t)
	var log []int
	j := loop.NewJob()
	for n := range 100 {
		j.Start(reporter(&log, n))
	}
	loop.Settle()
	assert.Equal(t, []int{99}, log)
}

func TestFollowLetsRunningWorkReport(t *testing.T) {
	loop := jobtest.New(t)
	var log []int
	j := loop.NewJob()
	for n := range 100 {
		j.Follow(reporter(&log, n))
	}
	loop.Settle()
	assert.Equal(t, []int{0, 99}, log)
}

func TestUpdatesThatPileUpAreMerged(t *testing.T) {
	loop := jobtest.New(t)
	var log []int
	sent := make(chan struct{})
	loop.NewJob().Start(func(task job.Task) {
		for n := range 100 {
			task.Update(func() { log = append(log, n) })
		}
		close(sent)
	})
	<-sent
	loop.Settle()
	assert.Equal(t, []int{99}, log)
}

func TestCloseWaitsForCancelledWork(t *testing.T) {
	loop := jobtest.New(t)
	returned := false
	loop.NewJob().Start(func(task job.Task) {
		<-task.Done()
		returned = true
	})
	loop.Close()
	assert.True(t, returned)
}

package main

import (
	"testing"

	"leadoff/internal/testkit/program"
)

func TestMain(m *testing.M) { program.Main(m) }

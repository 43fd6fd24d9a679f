package main

import "context"

type scoreCommand struct {
	nodeFlags
}

func (c *scoreCommand) Run(ctx context.Context, to console) error {
	return c.run(ctx, to, gameSource{})
}

// Package simulation holds only a test. Two followers and a pusher follow a real
// game in virtual time, for tablets and graphics. A seed draws faults in the feed,
// the store, the nodes and the clients.
//
// The nodes, the disk store and the websockets are the real ones. The Stats API
// is a stand-in, and the network is in memory. A seed fixes the faults and their
// times, but not the jitter of polls, so a failure may take a few runs to repeat.
package simulation

package simulation

import "github.com/bolletta/bolletta/billing"

// feature is what one file adds to the simulation. Every part but the name may be left out.
// Each feature draws from its own random numbers, so a new one leaves the others' events as they were.
type feature struct {
	name     string
	market   func(g *generator)           // adds the rows that concern every point
	rows     func(g *generator, p *point) // adds the rows of one point
	commands func(g *generator, n *night) // adds to a night's commands, which are then shuffled
	// laws is called once for each workspace, so that they can keep a state.
	laws func() []law
	// signs recognise the documents that show the feature at work. The default seeds must show each.
	signs map[string]func(*billing.Document) bool
}

var features []feature

func register(f feature) { features = append(features, f) }

// law is something that must hold. It has the hooks that it needs.
type law struct {
	name          string
	beforeNight   func(*world, *night) error // the night's rows are imported
	beforeCommand func(*world, *command) error
	onDocument    func(*world, *billing.Document) error
	afterCommand  func(*world, *command) error
	afterNight    func(*world, *night) error
	atEnd         func(*world) error
}

// breach is a law that did not hold.
type breach struct {
	law string
	error
}

// counts says how often each thing happened. A name with zero could have happened, and did not.
type counts map[string]int

func (c counts) note(name string, happened bool) bool {
	if c[name] += 0; happened {
		c[name]++
	}
	return happened
}

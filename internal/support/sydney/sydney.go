// Package sydney gives the time zone of the ASX.
package sydney

import (
	"sync"
	"time"
	_ "time/tzdata" // Sydney time must not depend on the machine
)

// Zone returns Sydney's time zone.
var Zone = sync.OnceValue(func() *time.Location {
	zone, _ := time.LoadLocation("Australia/Sydney") // it is embedded
	return zone
})

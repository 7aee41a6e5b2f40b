package evidence

import (
	"sync"
	"time"
	_ "time/tzdata" // Sydney time must not depend on the machine
)

// SydneyTime returns the time zone of the ASX.
var SydneyTime = sync.OnceValue(func() *time.Location {
	zone, _ := time.LoadLocation("Australia/Sydney") // it is embedded
	return zone
})

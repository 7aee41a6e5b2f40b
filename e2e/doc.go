// Package e2e tests the built commands as their users run them, against a real Postgres.
package e2e

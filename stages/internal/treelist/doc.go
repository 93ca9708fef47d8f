// Package treelist holds what the stages that read trees and plots share: the words for a
// tree's state and a plot's land use, classes, the rows of an inventory, and checks
// of the measurements.
package treelist

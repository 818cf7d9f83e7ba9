package backgroundweighted

// The compiler turns min, max and comparisons into jumps where the result picks a counter, and on noise
// those jumps are mispredicted half of the time.

func abs(v int32) int32 { return v ^ v>>31 - v>>31 }

func lesser(a, b int32) int32 { return b + (a-b)&((a-b)>>31) }

func greater(a, b int32) int32 { return a - (a-b)&((a-b)>>31) }

func toByte(v int32) int32 { return lesser(v&^(v>>31), 255) }

func sign(v int32) int32 { return v>>31 | int32(uint32(-v)>>31) }

// differ is 1 if a is not b.
func differ(a, b int16) uint32 { return -uint32(uint16(a^b)) >> 31 }

package token

// The limits on a shader. Each lies far above real shaders, and bounds the time and memory that a hostile one
// can take. docs/shaders.md lists them.
const (
	// MaxTokens bounds the tokens that are read from files and made by macros.
	MaxTokens = 2_000_000
	// MaxIncludeDepth bounds includes within includes.
	MaxIncludeDepth = 64
	// MaxNesting bounds macros within macros, and expressions, statements, structs and calls within each other.
	MaxNesting = 1000
	// MaxScalars bounds the numbers in one array or struct.
	MaxScalars = 1 << 16
	// MaxStorage bounds the numbers in all the variables of a stage.
	MaxStorage = 1 << 18
	// MaxInlined bounds the operations of a stage once every call is inlined.
	MaxInlined = 2_000_000
	// MaxChecking bounds the steps of finding names, overloads and the values of constants.
	MaxChecking = 1 << 24
	// MaxRounds bounds the rounds of all loops together, in one invocation.
	MaxRounds = 1 << 22
	// MaxWork bounds the operations that those rounds do.
	MaxWork = 1 << 28
)

// Endless returns the error of a loop that is over MaxRounds or MaxWork.
func Endless(loop Pos) *Error {
	return Errorf(loop, "this loop does not end within the limit of %d loop rounds and %d operations", MaxRounds, MaxWork)
}

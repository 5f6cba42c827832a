package source

// WebAssembly's hosts have no flag for opening without waiting.
const noWait = 0

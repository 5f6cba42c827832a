package main

/*
#include <malloc.h>
#include <sys/resource.h>

// glibc reserves 64 MiB of addresses for each thread that calls malloc, which under ulimit -v leaves too few for
// the heap and the driver. This is a constructor because Go starts threads before any init function.
__attribute__((constructor)) static void shareOneArena(void) {
#ifdef M_ARENA_MAX
	struct rlimit limit;
	if (getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) {
		mallopt(M_ARENA_MAX, 1);
	}
#endif
}
*/
import "C"

package glcontext

/*
#cgo LDFLAGS: -Wl,--as-needed -ldl
#include <dlfcn.h>
#include <stddef.h>

// go-gl refers to this one function of libGL, in a loader that glint does not use. Defining it here lets the
// linker drop the library, so that a program starts on a server that has only EGL, or no OpenGL at all.
__attribute__((weak, visibility("hidden"))) void *glXGetProcAddress(const char *name) {
	void *library = dlopen("libGL.so.1", RTLD_LAZY);
	void *(*find)(const char *) = library ? dlsym(library, "glXGetProcAddress") : NULL;
	return find ? find(name) : NULL;
}
*/
import "C"

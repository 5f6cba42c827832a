//go:build (amd64 || arm64) && !wayland

package glcontext

/*
#cgo CFLAGS: -D_GNU_SOURCE
#cgo LDFLAGS: -Wl,--as-needed -ldl
#include <dlfcn.h>
#include <stdio.h>

// These are the functions of Xlib that GLFW calls; it opens X11's other libraries by itself. Each is defined here as
// a jump through a pointer, so the linker drops libX11 and a program starts without it. A function that is left out
// only brings the library back.
#define XLIB(F) \
	F(XAllocClassHint) F(XAllocSizeHints) F(XAllocWMHints) F(XChangeProperty) F(XChangeWindowAttributes) \
	F(XCheckIfEvent) F(XCheckTypedWindowEvent) F(XCloseDisplay) F(XCloseIM) F(XConvertSelection) F(XCreateColormap) \
	F(XCreateFontCursor) F(XCreateIC) F(XCreateWindow) F(XDefineCursor) F(XDeleteContext) F(XDeleteProperty) \
	F(XDestroyIC) F(XDestroyWindow) F(XDisplayKeycodes) F(XEventsQueued) F(XFilterEvent) F(XFindContext) F(XFlush) \
	F(XFree) F(XFreeColormap) F(XFreeCursor) F(XFreeEventData) F(XGetErrorText) F(XGetEventData) F(XGetICValues) \
	F(XGetIMValues) F(XGetInputFocus) F(XGetKeyboardMapping) F(XGetScreenSaver) F(XGetSelectionOwner) F(XGetVisualInfo) \
	F(XGetWMNormalHints) F(XGetWindowAttributes) F(XGetWindowProperty) F(XGrabPointer) F(XIconifyWindow) \
	F(XInitThreads) F(XInternAtom) F(XLookupString) F(XMapRaised) F(XMapWindow) F(XMoveResizeWindow) F(XMoveWindow) \
	F(XNextEvent) F(XOpenDisplay) F(XOpenIM) F(XPeekEvent) F(XPending) F(XQLength) F(XQueryExtension) F(XQueryPointer) \
	F(XRaiseWindow) F(XResizeWindow) F(XResourceManagerString) F(XSaveContext) F(XSelectInput) F(XSendEvent) \
	F(XSetClassHint) F(XSetErrorHandler) F(XSetICFocus) F(XSetInputFocus) F(XSetLocaleModifiers) F(XSetScreenSaver) \
	F(XSetSelectionOwner) F(XSetWMHints) F(XSetWMNormalHints) F(XSetWMProtocols) F(XSupportsLocale) F(XSync) \
	F(XTranslateCoordinates) F(XUndefineCursor) F(XUngrabPointer) F(XUnmapWindow) F(XUnsetICFocus) \
	F(XVisualIDFromVisual) F(XWarpPointer) F(XkbFreeKeyboard) F(XkbFreeNames) F(XkbGetMap) F(XkbGetNames) \
	F(XkbGetState) F(XkbKeycodeToKeysym) F(XkbQueryExtension) F(XkbSelectEventDetails) F(XkbSetDetectableAutoRepeat) \
	F(XrmDestroyDatabase) F(XrmGetResource) F(XrmGetStringDatabase) F(XrmInitialize) F(XrmUniqueQuark) \
	F(Xutf8LookupString) F(Xutf8SetWMProperties)

// A jump leaves the arguments where they are, so it needs no signature and serves variadic functions too.
#ifdef __x86_64__
#define JUMP(pointer) "jmp *" pointer "(%rip)"
#else
#define JUMP(pointer) "adrp x16, " pointer "\n ldr x16, [x16, :lo12:" pointer "]\n br x16"
#endif

// Without the library every function returns 0, so XOpenDisplay fails as it does without a server.
static long absent(void) { return 0; }

#define DEFINE(name) \
	__attribute__((used, visibility("hidden"))) void *glint_##name = absent; \
	__asm__(".pushsection .text\n .balign 4\n .weak " #name "\n .type " #name ", %function\n" \
	        #name ": " JUMP("glint_" #name) "\n .popsection");
XLIB(DEFINE)

static char failure[512];

// This runs before main, because the program may call GLFW or Xlib by itself before it calls glint. RTLD_NEXT finds
// what a linked call would have found, such as the wrappers of VirtualGL.
__attribute__((constructor(101))) static void openXlib(void) {
	if (!dlopen("libX11.so.6", RTLD_LAZY | RTLD_GLOBAL)) {
		snprintf(failure, sizeof failure, "%s", dlerror());
		return;
	}
	void *found;
#define FIND(name) if ((found = dlsym(RTLD_NEXT, #name))) glint_##name = found;
	XLIB(FIND)
}

static const char *xlibFailure(void) { return failure; }
*/
import "C"

import "fmt"

// checkXlib returns an error if a window cannot be had for want of Xlib.
func checkXlib() error {
	if failure := C.GoString(C.xlibFailure()); failure != "" {
		return fmt.Errorf("X11's library does not load (%s): install it (Debian and Ubuntu: apt-get install libx11-6)", failure)
	}
	return nil
}

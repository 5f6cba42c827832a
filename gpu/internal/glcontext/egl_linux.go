//go:build cgo

package glcontext

/*
#cgo LDFLAGS: -ldl
#include <dlfcn.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

// libEGL is opened at run time, so that glint builds without its headers and starts without the library.
// The numbers are those of EGL 1.5 and its extensions.
enum {
	EGL_NONE = 0x3038, EGL_EXTENSIONS = 0x3055, EGL_OPENGL_API = 0x30A2,
	EGL_SURFACE_TYPE = 0x3033, EGL_PBUFFER_BIT = 1, EGL_RENDERABLE_TYPE = 0x3040, EGL_OPENGL_BIT = 8,
	EGL_WIDTH = 0x3057, EGL_HEIGHT = 0x3056,
	EGL_CONTEXT_MAJOR_VERSION = 0x3098, EGL_CONTEXT_MINOR_VERSION = 0x30FB,
	EGL_CONTEXT_OPENGL_PROFILE_MASK = 0x30FD, EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT = 1,
	EGL_PLATFORM_DEVICE_EXT = 0x313F, EGL_PLATFORM_SURFACELESS_MESA = 0x31DD,
	EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY = 0x31BD, EGL_LOSE_CONTEXT_ON_RESET = 0x31BF,
	EGL_DRM_DEVICE_FILE_EXT = 0x3233, EGL_DEVICE_TYPE_EXT = 0x3590, EGL_DEVICE_TYPE_INTEGRATED_GPU_EXT = 0x3592,
	EGL_DEVICE_TYPE_DISCRETE_GPU_EXT = 0x3593, EGL_DEVICE_TYPE_CPU_EXT = 0x3594,
	EGL_CUDA_DEVICE_NV = 0x323A, EGL_DEVICE_UUID_EXT = 0x335C, EGL_DRIVER_NAME_EXT = 0x335E,
	MAX_DEVICES = 64, UUID_SIZE = 16,
};

static struct {
	void *(*GetProcAddress)(const char *);
	int32_t (*GetError)(void);
	const char *(*QueryString)(void *, int32_t);
	unsigned (*Initialize)(void *, int32_t *, int32_t *);
	unsigned (*BindAPI)(unsigned);
	unsigned (*ChooseConfig)(void *, const int32_t *, void **, int32_t, int32_t *);
	void *(*CreateContext)(void *, void *, void *, const int32_t *);
	void *(*CreatePbufferSurface)(void *, void *, const int32_t *);
	unsigned (*MakeCurrent)(void *, void *, void *, void *);
	unsigned (*DestroyContext)(void *, void *);
	unsigned (*DestroySurface)(void *, void *);
	unsigned (*ReleaseThread)(void);
	void *(*GetPlatformDisplayEXT)(unsigned, void *, const int32_t *);
	unsigned (*QueryDevicesEXT)(int32_t, void **, int32_t *);
	const char *(*QueryDeviceStringEXT)(void *, int32_t);
	unsigned (*QueryDeviceAttribEXT)(void *, int32_t, intptr_t *);
	unsigned (*QueryDeviceBinaryEXT)(void *, int32_t, int32_t, void *, int32_t *);
	void *devices[MAX_DEVICES];
} egl;

static int has(const char *extensions, const char *name) { return extensions && strstr(extensions, name); }

// eglLoad returns NULL, or what went wrong.
static const char *eglLoad(void) {
	void *lib = dlopen("libEGL.so.1", RTLD_NOW | RTLD_LOCAL);
	if (!lib) return dlerror();
#define CORE(name) if (!(egl.name = dlsym(lib, "egl" #name))) return "libEGL lacks egl" #name
	CORE(GetProcAddress); CORE(GetError); CORE(QueryString); CORE(Initialize); CORE(BindAPI);
	CORE(ChooseConfig); CORE(CreateContext); CORE(CreatePbufferSurface); CORE(MakeCurrent);
	CORE(DestroyContext); CORE(DestroySurface); CORE(ReleaseThread);
	if (!has(egl.QueryString(NULL, EGL_EXTENSIONS), "EGL_EXT_platform_base")) return "libEGL has no driver to load";
	egl.GetPlatformDisplayEXT = egl.GetProcAddress("eglGetPlatformDisplayEXT");
	egl.QueryDevicesEXT = egl.GetProcAddress("eglQueryDevicesEXT");
	egl.QueryDeviceStringEXT = egl.GetProcAddress("eglQueryDeviceStringEXT");
	egl.QueryDeviceAttribEXT = egl.GetProcAddress("eglQueryDeviceAttribEXT");
	egl.QueryDeviceBinaryEXT = egl.GetProcAddress("eglQueryDeviceBinaryEXT");
	return egl.GetPlatformDisplayEXT ? NULL : "libEGL lacks eglGetPlatformDisplayEXT";
}

static int eglDevices(void) {
	int32_t n = 0;
	if (!has(egl.QueryString(NULL, EGL_EXTENSIONS), "EGL_EXT_platform_device")) return 0;
	if (!egl.QueryDevicesEXT || !egl.QueryDeviceStringEXT || !egl.QueryDevicesEXT(MAX_DEVICES, egl.devices, &n)) return 0;
	return n;
}

// eglType returns a device's EGL_DEVICE_TYPE_EXT, or 0 if that is not known.
static intptr_t eglType(int device) {
	const char *extensions = egl.QueryDeviceStringEXT(egl.devices[device], EGL_EXTENSIONS);
	intptr_t type = 0;
	if (has(extensions, "EGL_MESA_device_software")) return EGL_DEVICE_TYPE_CPU_EXT;
	if (has(extensions, "EGL_EXT_device_type") && egl.QueryDeviceAttribEXT &&
	    egl.QueryDeviceAttribEXT(egl.devices[device], EGL_DEVICE_TYPE_EXT, &type)) return type;
	return has(extensions, "EGL_NV_device_cuda") ? EGL_DEVICE_TYPE_DISCRETE_GPU_EXT : 0;
}

// eglFile returns a device's DRM file, or NULL.
static const char *eglFile(int device) {
	if (!has(egl.QueryDeviceStringEXT(egl.devices[device], EGL_EXTENSIONS), "EGL_EXT_device_drm")) return NULL;
	return egl.QueryDeviceStringEXT(egl.devices[device], EGL_DRM_DEVICE_FILE_EXT);
}

static int deviceHas(int device, const char *extension) {
	return has(egl.QueryDeviceStringEXT(egl.devices[device], EGL_EXTENSIONS), extension);
}

// eglIsNVIDIA reports whether a device is one of NVIDIA's own driver.
static int eglIsNVIDIA(int device) {
	return deviceHas(device, "EGL_NV_device_cuda") ||
	       (deviceHas(device, "EGL_EXT_device_persistent_id") && has(egl.QueryDeviceStringEXT(egl.devices[device], EGL_DRIVER_NAME_EXT), "nvidia"));
}

// eglOrdinal returns CUDA's number for a device, or -1.
static int eglOrdinal(int device) {
	intptr_t ordinal = -1;
	if (!deviceHas(device, "EGL_NV_device_cuda") || !egl.QueryDeviceAttribEXT) return -1;
	return egl.QueryDeviceAttribEXT(egl.devices[device], EGL_CUDA_DEVICE_NV, &ordinal) ? ordinal : -1;
}

// eglUUID fills in a device's UUID, and returns its size, or 0.
static int eglUUID(int device, void *uuid) {
	int32_t size = 0;
	if (!deviceHas(device, "EGL_EXT_device_persistent_id") || !egl.QueryDeviceBinaryEXT) return 0;
	return egl.QueryDeviceBinaryEXT(egl.devices[device], EGL_DEVICE_UUID_EXT, UUID_SIZE, uuid, &size) && size == UUID_SIZE ? size : 0;
}

typedef struct {
	void *display, *context, *surface;
	const char *failed; // the call that did, or NULL
	int32_t error;
} Context;

static Context fail(Context c, const char *call) {
	c.failed = call;
	c.error = egl.GetError();
	return c;
}

// eglOpen opens a device, or the surfaceless platform if that is negative.
static Context eglOpen(int device) {
	Context c = {0};
	c.display = device < 0 ? egl.GetPlatformDisplayEXT(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL)
	                       : egl.GetPlatformDisplayEXT(EGL_PLATFORM_DEVICE_EXT, egl.devices[device], NULL);
	if (!c.display) return fail(c, "eglGetPlatformDisplayEXT");
	int32_t major, minor, configs = 0;
	if (!egl.Initialize(c.display, &major, &minor)) return fail(c, "eglInitialize");
	if (!egl.BindAPI(EGL_OPENGL_API)) return fail(c, "eglBindAPI");

	void *config;
	const int32_t wanted[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT, EGL_NONE};
	if (!egl.ChooseConfig(c.display, wanted, &config, 1, &configs) || configs < 1) return fail(c, "eglChooseConfig");
	const int32_t attributes[] = {
		EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY, EGL_LOSE_CONTEXT_ON_RESET,
		EGL_CONTEXT_MAJOR_VERSION, 3, EGL_CONTEXT_MINOR_VERSION, 3,
		EGL_CONTEXT_OPENGL_PROFILE_MASK, EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT, EGL_NONE,
	};
	c.context = egl.CreateContext(c.display, config, NULL, attributes);
	if (!c.context) c.context = egl.CreateContext(c.display, config, NULL, attributes + 2); // a driver that knows no resets
	if (!c.context) return fail(c, "eglCreateContext for OpenGL 3.3 core");
	if (!has(egl.QueryString(c.display, EGL_EXTENSIONS), "EGL_KHR_surfaceless_context")) {
		const int32_t size[] = {EGL_WIDTH, 1, EGL_HEIGHT, 1, EGL_NONE};
		if (!(c.surface = egl.CreatePbufferSurface(c.display, config, size))) return fail(c, "eglCreatePbufferSurface");
	}
	if (!egl.MakeCurrent(c.display, c.surface, c.surface, c.context)) return fail(c, "eglMakeCurrent");
	return c;
}

// The display stays initialised: it is one for the process, and eglTerminate would end others' contexts.
static void eglClose(Context c) {
	if (c.context) {
		egl.MakeCurrent(c.display, NULL, NULL, NULL);
		egl.DestroyContext(c.display, c.context);
	}
	if (c.surface) egl.DestroySurface(c.display, c.surface);
	egl.ReleaseThread();
}

static void *eglAddress(const char *name) { return egl.GetProcAddress(name); }
*/
import "C"

import (
	"encoding/hex"
	"errors"
	"fmt"
	"os"
	"runtime"
	"slices"
	"sync"
	"unsafe"

	"github.com/go-gl/gl/v3.3-core/gl"

	"github.com/glint/glint/internal/system/gpunode"
)

var eglList = sync.OnceValue(func() []Candidate {
	runtime.LockOSThread() // dlerror's text belongs to the thread
	defer runtime.UnlockOSThread()
	if message := C.eglLoad(); message != nil {
		err := errors.New(C.GoString(message))
		return []Candidate{{Name: "EGL", Device: -1, Open: func() (func(), error) { return nil, err }}}
	}
	candidate := func(name string, device int) Candidate {
		return Candidate{Name: name, Device: device, Open: func() (func(), error) { return openEGL(device) }}
	}
	var onGPU, onCPU []Candidate
	for _, d := range eglDevices() {
		c := candidate(fmt.Sprintf("EGL device %d", d.number), d.number)
		c.hidden = d.hidden
		if d.class == software {
			c.Name, c.Software = c.Name+" (software)", true
			onCPU = append(onCPU, c)
		} else {
			onGPU = append(onGPU, c)
		}
	}
	return slices.Concat(onGPU, []Candidate{candidate("EGL surfaceless", -1)}, onCPU)
})

// eglDevices lists the devices, best first.
func eglDevices() []device {
	devices := make([]device, C.eglDevices())
	for i := range devices {
		d := device{number: i, class: unknown}
		switch C.eglType(C.int(i)) {
		case C.EGL_DEVICE_TYPE_CPU_EXT:
			d.class = software
		case C.EGL_DEVICE_TYPE_INTEGRATED_GPU_EXT:
			d.class = integrated
		case C.EGL_DEVICE_TYPE_DISCRETE_GPU_EXT:
			d.class = discrete
		}
		if file := C.eglFile(C.int(i)); file != nil {
			d.describe(os.DirFS("/"), C.GoString(file))
		}
		devices[i] = d
	}
	bestFirst(devices)
	if list, set := os.LookupEnv(gpunode.Visible); set {
		restrict(devices, cudaDevices(len(devices)), list)
	}
	return devices
}

// cudaDevices lists NVIDIA's among the first n devices, in EGL's order.
func cudaDevices(n int) (devices []cudaDevice) {
	for i := range n {
		if C.eglIsNVIDIA(C.int(i)) == 0 {
			continue
		}
		uuid := make([]byte, C.UUID_SIZE)
		size := C.eglUUID(C.int(i), unsafe.Pointer(&uuid[0]))
		ordinal := sync.OnceValue(func() int { return int(C.eglOrdinal(C.int(i))) })
		devices = append(devices, cudaDevice{number: i, uuid: hex.EncodeToString(uuid[:size]), ordinal: ordinal})
	}
	return devices
}

func eglCandidates() []Candidate { return slices.Clone(eglList()) }

// eglLock keeps contexts from being made and destroyed at the same time, which drivers have got wrong.
var eglLock sync.Mutex

func openEGL(device int) (release func(), err error) {
	eglLock.Lock()
	c := C.eglOpen(C.int(device))
	eglLock.Unlock()
	release = func() {
		forgetResets()
		eglLock.Lock()
		defer eglLock.Unlock()
		C.eglClose(c)
	}
	if c.failed != nil {
		err = fmt.Errorf("%s failed with EGL error %#x", C.GoString(c.failed), int(c.error))
	} else {
		err = load(eglAddress)
	}
	if err != nil {
		release()
		return nil, err
	}
	return release, nil
}

func eglAddress(name string) unsafe.Pointer {
	text := C.CString(name)
	defer C.free(unsafe.Pointer(text))
	return C.eglAddress(text)
}

// initForAny loads functions that serve a context of GLX or of EGL. A server may have only the latter's library.
func initForAny() error {
	err := gl.Init()
	if err != nil && C.eglLoad() == nil {
		return gl.InitWithProcAddrFunc(eglAddress)
	}
	return err
}

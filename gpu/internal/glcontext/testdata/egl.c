// A libEGL that lists three NVIDIA GPUs and Mesa's software device, and opens none. ORDINALS has a character for each
// GPU: its number in CUDA, or - if CUDA does not know it. With OLD_DRIVER they have no UUIDs.
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum { GPUS = 3, EXTENSIONS = 0x3055, CUDA_DEVICE = 0x323A, DEVICE_UUID = 0x335C, DRIVER_NAME = 0x335E };

static unsigned queryDevices(int32_t room, intptr_t *devices, int32_t *n) {
	for (*n = 0; *n <= GPUS && *n < room; ++*n) devices[*n] = *n + 1;
	return 1;
}

static const char *queryString(intptr_t device, int32_t name) {
	if (device > GPUS) return name == EXTENSIONS ? "EGL_MESA_device_software" : NULL;
	if (name == DRIVER_NAME) return "nvidia";
	if (name != EXTENSIONS) return NULL;
	return getenv("OLD_DRIVER") ? "EGL_NV_device_cuda" : "EGL_NV_device_cuda EGL_EXT_device_persistent_id";
}

static unsigned queryAttrib(intptr_t device, int32_t name, intptr_t *value) {
	if (name != CUDA_DEVICE || device > GPUS || getenv("ORDINALS")[device - 1] == '-') return 0;
	*value = getenv("ORDINALS")[device - 1] - '0';
	return 1;
}

// The UUIDs are aba0a0a0-a0a0-..., aba1a1a1-a1a1-... and aba2a2a2-a2a2-...
static unsigned queryBinary(intptr_t device, int32_t name, int32_t room, unsigned char *value, int32_t *size) {
	if (name != DEVICE_UUID || room < 16) return 0;
	memset(value, 0xa0 + device - 1, *size = 16);
	value[0] = 0xab;
	return 1;
}

static void *noDisplay(void) { return NULL; }

void *eglGetProcAddress(const char *name) {
	if (!strcmp(name, "eglQueryDevicesEXT")) return queryDevices;
	if (!strcmp(name, "eglQueryDeviceStringEXT")) return queryString;
	if (!strcmp(name, "eglQueryDeviceAttribEXT")) return queryAttrib;
	if (!strcmp(name, "eglQueryDeviceBinaryEXT")) return queryBinary;
	return strcmp(name, "eglGetPlatformDisplayEXT") ? NULL : noDisplay;
}

const char *eglQueryString(void) { return "EGL_EXT_platform_base EGL_EXT_platform_device"; }

#define FAILS(name) int egl##name(void) { return 0; }
FAILS(GetError) FAILS(Initialize) FAILS(BindAPI) FAILS(ChooseConfig) FAILS(CreateContext) FAILS(CreatePbufferSurface)
FAILS(MakeCurrent) FAILS(DestroyContext) FAILS(DestroySurface) FAILS(ReleaseThread)

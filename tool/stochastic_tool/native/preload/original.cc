// SPDX-License-Identifier: GPL-2.0-only

#include "original.h"

#include "overlay/layers.h"

#include <cstdio>
#include <dlfcn.h>
#include <link.h>
#include <unistd.h>

namespace ns3::stochastic
{

void
Fail(const std::string& message)
{
    std::fprintf(stderr, "stochastic: %s\n", message.c_str());
    _exit(2);
}

void*
FindOriginal(const char* name)
{
    if (void* next = dlsym(RTLD_NEXT, name))
    {
        return next;
    }

    // RTLD_NEXT misses libraries that were opened privately, as Python opens ns-3.
    const overlay::Bypass bypass;
    Dl_info info{};
    link_map* self = nullptr;
    dladdr1(reinterpret_cast<void*>(&Fail),
            &info,
            reinterpret_cast<void**>(&self),
            RTLD_DL_LINKMAP);
    for (const link_map* object = self->l_next; object; object = object->l_next)
    {
        if (void* handle = dlopen(object->l_name, RTLD_LAZY | RTLD_NOLOAD))
        {
            if (void* found = dlsym(handle, name))
            {
                return found; // the open handle keeps it loaded
            }
            dlclose(handle);
        }
    }
    return nullptr;
}

} // namespace ns3::stochastic

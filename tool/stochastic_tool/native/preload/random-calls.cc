// SPDX-License-Identifier: GPL-2.0-only

// The functions with which a program gets random numbers outside ns-3. See random-watch.h.

#include "hook.h"
#include "random-watch.h"

#include <atomic>
#include <sys/types.h>

using namespace ns3::stochastic;

namespace
{

std::atomic<Origin> g_random{Origin::UNSEEDED}; // glibc's rand() is random()
std::atomic<Origin> g_rand48{Origin::UNSEEDED};

uint64_t
JoinState(const unsigned short* words)
{
    return words[0] | uint64_t{words[1]} << 16U | uint64_t{words[2]} << 32U;
}

} // namespace

/// A function that draws from a state inside the C library, whose seed has this @p origin.
#define SHARED_STATE(Result, name, origin)                                                         \
    HOOK(Result, name, void)                                                                       \
    {                                                                                              \
        NoteDraw(CALLER, #name "()", origin);                                                      \
        return ORIGINAL(name)();                                                                   \
    }

/// A function that draws from its caller's 48 bits.
#define OWN_STATE(Result, name)                                                                    \
    HOOK(Result, name, unsigned short* state)                                                      \
    {                                                                                              \
        NoteDrawFromState(CALLER, #name "()", JoinState(state));                                   \
        return ORIGINAL(name)(state);                                                              \
    }

/// A function that draws from a structure of its caller's, which does not show its seed.
#define OPAQUE_STATE(name)                                                                         \
    HOOK(int, name, void* state, void* result)                                                     \
    {                                                                                              \
        NoteDraw(CALLER, #name "()", Origin::UNKNOWN_SEED);                                        \
        return ORIGINAL(name)(state, result);                                                      \
    }

SHARED_STATE(int, rand, g_random)
SHARED_STATE(long, random, g_random)
SHARED_STATE(double, drand48, g_rand48)
SHARED_STATE(long, lrand48, g_rand48)
SHARED_STATE(long, mrand48, g_rand48)
OWN_STATE(double, erand48)
OWN_STATE(long, nrand48)
OWN_STATE(long, jrand48)
OPAQUE_STATE(random_r)
OPAQUE_STATE(drand48_r)
OPAQUE_STATE(lrand48_r)
OPAQUE_STATE(mrand48_r)

HOOK(int, rand_r, unsigned* state)
{
    NoteDrawFromState(CALLER, "rand_r()", *state);
    return ORIGINAL(rand_r)(state);
}

// Seeding

HOOK(void, srandom, unsigned seed)
{
    g_random = JudgeSeed(CALLER, "srand()", seed);
    ORIGINAL(srandom)(seed);
}

HOOK_ALIAS(srand, srandom);

HOOK(char*, initstate, unsigned seed, char* state, size_t size)
{
    g_random = JudgeSeed(CALLER, "initstate()", seed);
    return ORIGINAL(initstate)(seed, state, size);
}

HOOK(void, srand48, long seed)
{
    g_rand48 = JudgeSeed(CALLER, "srand48()", seed);
    ORIGINAL(srand48)(seed);
}

HOOK(unsigned short*, seed48, unsigned short* state)
{
    g_rand48 = JudgeSeed(CALLER, "seed48()", JoinState(state));
    return ORIGINAL(seed48)(state);
}

HOOK(void, lcong48, unsigned short* parameters)
{
    g_rand48 = JudgeSeed(CALLER, "lcong48()", JoinState(parameters));
    ORIGINAL(lcong48)(parameters);
}

// Entropy

// What std::random_device::operator() calls
HOOK(unsigned, _ZNSt13random_device9_M_getvalEv, void* device)
{
    unsigned value = ORIGINAL(_ZNSt13random_device9_M_getvalEv)(device);
    NoteEntropy(CALLER, "std::random_device", &value, sizeof value);
    return value;
}

HOOK(ssize_t, getrandom, void* bytes, size_t size, unsigned flags)
{
    const ssize_t result = ORIGINAL(getrandom)(bytes, size, flags);
    if (result > 0)
    {
        NoteEntropy(CALLER, "getrandom()", bytes, result);
    }
    return result;
}

HOOK(int, getentropy, void* bytes, size_t size)
{
    const int result = ORIGINAL(getentropy)(bytes, size);
    if (result == 0)
    {
        NoteEntropy(CALLER, "getentropy()", bytes, size);
    }
    return result;
}

HOOK(uint32_t, arc4random, void)
{
    uint32_t value = ORIGINAL(arc4random)();
    NoteEntropy(CALLER, "arc4random()", &value, sizeof value);
    return value;
}

HOOK(uint32_t, arc4random_uniform, uint32_t bound)
{
    uint32_t value = ORIGINAL(arc4random_uniform)(bound);
    NoteEntropy(CALLER, "arc4random_uniform()", &value, sizeof value);
    return bound ? value % bound : 0;
}

HOOK(void, arc4random_buf, void* bytes, size_t size)
{
    ORIGINAL(arc4random_buf)(bytes, size);
    NoteEntropy(CALLER, "arc4random_buf()", bytes, size);
}

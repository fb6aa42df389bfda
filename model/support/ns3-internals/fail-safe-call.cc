// SPDX-License-Identifier: GPL-2.0-only

#include "fail-safe-call.h"

#include "ns3/attribute.h"
#include "ns3/command-line.h"
#include "ns3/config.h"
#include "ns3/object-base.h"

#include <cstring>
#include <unwind.h>
#include <vector>

namespace ns3::stochastic
{
namespace
{

struct OpenObjectBase : ObjectBase
{
    using ObjectBase::ConstructSelf;
};

/// Looks at the stack from inside ns-3's setter, whose first step is to ask for the type.
struct Probe : ObjectBase
{
    TypeId GetInstanceTypeId() const override
    {
        sawFailSafe = IsInFailSafeCall();
        return ObjectBase::GetTypeId();
    }

    mutable bool sawFailSafe{false};
};

/// A pointer to a member function that is not virtual begins with the function's address.
template <typename Function>
uintptr_t
GetAddress(Function function)
{
    uintptr_t address = 0;
    std::memcpy(&address, &function, sizeof address);
    return address;
}

/// @return the addresses of the functions on the stack, the innermost first
std::vector<uintptr_t>
ListCallers()
{
    std::vector<uintptr_t> callers;
    _Unwind_Backtrace(
        [](_Unwind_Context* frame, void* list) {
            static_cast<std::vector<uintptr_t>*>(list)->push_back(_Unwind_GetRegionStart(frame));
            return _URC_NO_REASON;
        },
        &callers);
    return callers;
}

} // namespace

bool
IsInFailSafeCall()
{
    const auto parse =
        static_cast<void (CommandLine::*)(std::vector<std::string>)>(&CommandLine::Parse);
    bool setsDefault = false;
    for (const uintptr_t caller : ListCallers())
    {
        if (caller == GetAddress(&ObjectBase::SetAttributeFailSafe))
        {
            return true;
        }
        // The last two call SetDefaultFailSafe themselves.
        if (caller == GetAddress(&ObjectBase::SetAttribute) ||
            caller == GetAddress(&OpenObjectBase::ConstructSelf) ||
            caller == GetAddress(&Config::SetDefault) || caller == GetAddress(parse))
        {
            return false;
        }
        setsDefault = setsDefault || caller == GetAddress(&Config::SetDefaultFailSafe);
    }
    return setsDefault;
}

bool
CanSeeFailSafeCalls()
{
    static const bool canSee = [] {
        Probe probe;
        probe.SetAttributeFailSafe("", EmptyAttributeValue());
        return probe.sawFailSafe;
    }();
    return canSee;
}

} // namespace ns3::stochastic

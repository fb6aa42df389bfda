// SPDX-License-Identifier: GPL-2.0-only

#include "untyped-sink.h"

#include "ns3/callback.h"
#include "ns3/nstime.h"

#include <array>
#include <cstring>
#include <cxxabi.h>
#include <dlfcn.h>
#include <utility>

namespace ns3::stochastic
{
namespace
{

#ifdef __GLIBCXX__

/// The run-time type of a callback that takes on the name of whatever it is cast to.
class AnyCallbackType : public abi::__si_class_type_info
{
  public:
    AnyCallbackType()
        : abi::__si_class_type_info(
              "AnyCallback",
              static_cast<const abi::__class_type_info*>(&typeid(CallbackImplBase)))
    {
    }

  protected:
    bool __do_dyncast(ptrdiff_t offset,
                      __sub_kind path,
                      const abi::__class_type_info* target,
                      const void* object,
                      const abi::__class_type_info* sourceType,
                      const void* source,
                      __dyncast_result& result) const override
    {
        return target->__do_dyncast(offset, path, target, object, sourceType, source, result);
    }
};

/// @return what @p action returns, during which a @p callback passes for one of any type
bool
InDisguise(const CallbackBase& callback, const std::function<bool()>& action)
{
    // An object begins with the address of its virtual functions. Before those stand its distance
    // from the whole object, and its type. A cast reads only these two.
    const AnyCallbackType type;
    const std::array<const void*, 2> prefix{nullptr, &type};
    const void* const disguise = prefix.data() + prefix.size();
    void* const object = PeekPointer(callback.GetImpl());
    const void* original = nullptr;
    std::memcpy(&original, object, sizeof original);
    std::memcpy(object, &disguise, sizeof disguise);
    const bool result = action();
    std::memcpy(object, &original, sizeof original);
    return result;
}

#else

bool
InDisguise(const CallbackBase& /* callback */, const std::function<bool()>& /* action */)
{
    return false;
}

#endif

template <size_t>
using AnyArgument = const char&;

class Receiver : public SimpleRefCount<Receiver>
{
  public:
    explicit Receiver(UntypedSink sink)
        : m_sink(std::move(sink))
    {
    }

    template <size_t... PLACES>
    void Take(AnyArgument<PLACES>... arguments)
    {
        const std::array<const void*, sizeof...(PLACES)> addresses{&arguments...};
        m_sink(addresses.data());
    }

  private:
    UntypedSink m_sink;
};

/// @return a callback with as many arguments as there are PLACES, or with @p count if that is more
template <size_t... PLACES>
CallbackBase
MakeUntypedCallback(size_t count, const Ptr<Receiver>& receiver)
{
    if constexpr (sizeof...(PLACES) < MAX_UNTYPED_ARGUMENTS)
    {
        if (count > sizeof...(PLACES))
        {
            return MakeUntypedCallback<PLACES..., sizeof...(PLACES)>(count, receiver);
        }
    }
    void (Receiver::*take)(AnyArgument<PLACES>...) = &Receiver::Take<PLACES...>;
    return MakeCallback(take, receiver);
}

__attribute__((no_sanitize("undefined"))) ArgumentPassing
TrySample()
{
    // The number is itself an address, so it is safe to read however it arrives.
    const uintptr_t decoy = 0;
    const auto number = reinterpret_cast<uintptr_t>(&decoy);
    const Time time = TimeStep(12345);
    ArgumentPassing passing = ArgumentPassing::UNKNOWN;
    const auto look = [&](const void* const* addresses) {
        if (addresses[0] == &time)
        {
            passing = *static_cast<const uintptr_t*>(addresses[1]) == number
                          ? ArgumentPassing::BY_ADDRESS
                          : ArgumentPassing::AS_GIVEN;
        }
    };
    const CallbackBase untyped = MakeUntypedCallback<0>(2, Create<Receiver>(look));
    Callback<void, const Time&, uintptr_t, double> sample;
    if (InDisguise(untyped, [&] { return sample.CheckType(untyped) && sample.Assign(untyped); }))
    {
        sample(time, number, 0);
    }
    return passing;
}

} // namespace

ArgumentPassing
GetArgumentPassing()
{
    static const ArgumentPassing passing = TrySample();
    return passing;
}

bool
ConnectUntypedSink(const TraceSourceAccessor& accessor,
                   ObjectBase* object,
                   size_t count,
                   UntypedSink sink)
{
    const CallbackBase callback = MakeUntypedCallback<0>(count, Create<Receiver>(std::move(sink)));
    return InDisguise(callback, [&] { return accessor.ConnectWithoutContext(object, callback); });
}

SizeFunction
FindSizeFunction(const std::string& name)
{
    const std::string symbol = "_ZNK3ns3" + std::to_string(name.size()) + name + "7GetSizeEv";
    return reinterpret_cast<SizeFunction>(dlsym(RTLD_DEFAULT, symbol.c_str()));
}

} // namespace ns3::stochastic

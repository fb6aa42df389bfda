// SPDX-License-Identifier: GPL-2.0-only

#include "typed-sinks.h"

#include "ns3-internals/trace-signature.h"
#include "number-reader.h"

#include "ns3/address.h"
#include "ns3/packet.h"
#include "ns3/queue-item.h"

#include <array>
#include <map>

namespace ns3::stochastic
{
namespace
{

template <typename... Arguments>
class Receiver : public SimpleRefCount<Receiver<Arguments...>>
{
  public:
    Receiver(size_t place, bool isChange, NumberSink sink)
        : m_place(place),
          m_isChange(isChange),
          m_sink(std::move(sink))
    {
    }

    void Take(Arguments... arguments)
    {
        const std::array<double, sizeof...(Arguments)> numbers{Read(arguments)...};
        m_sink(m_isChange ? numbers.front() : 0, numbers[m_place]);
    }

  private:
    template <typename T>
    double Read(const T& argument)
    {
        if constexpr (std::is_same_v<T, Address> || std::is_pointer_v<T>)
        {
            return 0; // it cannot be chosen
        }
        else
        {
            return m_read(argument);
        }
    }

    size_t m_place;
    bool m_isChange;
    NumberSink m_sink;
    NumberReader m_read;
};

using Makers =
    std::map<std::vector<std::string>, CallbackBase (*)(size_t, bool, const NumberSink&)>;

template <typename... Arguments>
void
Add(Makers& makers)
{
    using Typed = Receiver<Arguments...>;
    makers[ListTemplateArguments(NameType(typeid(Typed)))] =
        [](size_t place, bool isChange, const NumberSink& sink) {
            return CallbackBase(MakeCallback(&Typed::Take, Create<Typed>(place, isChange, sink)));
        };
}

/// Adds each number alone, and as an old and a new value.
template <typename... Numbers>
void
AddNumbers(Makers& makers)
{
    (Add<Numbers>(makers), ...);
    (Add<Numbers, Numbers>(makers), ...);
}

Makers
ListMakers()
{
    using Bytes = Ptr<const Packet>;
    Makers makers;
    Add<const Time&, const Address&>(makers);
    Add<Bytes>(makers);
    Add<Bytes, double>(makers);
    Add<Bytes, const Address&>(makers);
    Add<Bytes, const Address&, const Address&>(makers);
    Add<Ptr<const QueueDiscItem>>(makers);
    Add<Ptr<const QueueDiscItem>, const char*>(makers);
    AddNumbers<bool, double, int8_t, int16_t, int32_t, int64_t>(makers);
    AddNumbers<uint8_t, uint16_t, uint32_t, uint64_t, Time, DataRate>(makers);
    return makers;
}

} // namespace

std::optional<CallbackBase>
MakeTypedSink(const std::vector<std::string>& arguments,
              size_t place,
              bool isChange,
              const NumberSink& sink)
{
    static const Makers makers = ListMakers();
    const auto maker = makers.find(arguments);
    return maker == makers.end() ? std::nullopt
                                 : std::optional(maker->second(place, isChange, sink));
}

} // namespace ns3::stochastic

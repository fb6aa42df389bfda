// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_NUMBER_READER_H
#define STOCHASTIC_NUMBER_READER_H

/**
 * @file
 * @ingroup stochastic-support
 */

#include "time-steps.h"

#include "ns3/data-rate.h"
#include "ns3/ptr.h"

#include <type_traits>

namespace ns3::stochastic
{

/// Turns what a trace source passes into a number.
class NumberReader
{
  public:
    /// @return a plain @p number as it is
    template <typename T, typename = std::enable_if_t<std::is_arithmetic_v<T>>>
    double operator()(T number) const
    {
        return static_cast<double>(number);
    }

    /// @return the value of a sequence @p number
    template <typename T>
    auto operator()(const T& number) const -> decltype(static_cast<double>(number.GetValue()))
    {
        return number.GetValue();
    }

    /// @return a @p time in seconds
    double operator()(const Time& time)
    {
        // Read late, since the resolution may still change after the connection.
        m_stepsPerSecond = m_stepsPerSecond > 0 ? m_stepsPerSecond : CountStepsPerSecond();
        return static_cast<double>(time.GetTimeStep()) / m_stepsPerSecond;
    }

    /// @return a @p rate in bits per second
    double operator()(const DataRate& rate) const
    {
        return static_cast<double>(rate.GetBitRate());
    }

    /// @return the bytes of a @p packet, or of anything else that has a size
    template <typename T>
    double operator()(const Ptr<T>& packet) const
    {
        return packet ? packet->GetSize() : 0;
    }

  private:
    double m_stepsPerSecond{0}; //!< once a time has come
};

} // namespace ns3::stochastic

#endif // STOCHASTIC_NUMBER_READER_H

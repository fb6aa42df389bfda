// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_DELAY_SAMPLER_H
#define STOCHASTIC_DELAY_SAMPLER_H

/**
 * @file
 * @ingroup stochastic-queue
 */

#include "ns3/event-impl.h"
#include "ns3/nstime.h"
#include "ns3/random-variable-stream.h"

#include <optional>
#include <string>

namespace ns3::stochastic
{

/// @return the time steps in a second, at the present resolution
double GetStepsPerSecond();

/**
 * @ingroup stochastic-queue
 * Schedules events after random delays. It rounds seconds to whole time steps in one
 * multiplication, since Seconds() takes longer than the draw.
 */
class DelaySampler
{
  public:
    /// Below this mean, in time steps, rounding and ties distort a queue.
    static constexpr double LEAST_MEAN_STEPS = 100;

    /// A delay, in time steps, that ends beyond ns-3's clock.
    static constexpr int64_t NEVER = INT64_MAX;

    /// @return a delay of @p exact time steps from @p now, in whole steps; or NEVER
    static int64_t RoundDelay(double exact, int64_t now)
    {
        const bool endless = exact >= static_cast<double>(INT64_MAX - now) - 2048;
        // NOLINTNEXTLINE(bugprone-incorrect-roundings): it is not negative, and llround is a call
        return endless ? NEVER : static_cast<int64_t>(exact + 0.5);
    }

    /// @param name the attribute that holds the variable, for messages
    explicit DelaySampler(const char* name);

    /// Reads the time resolution. @param warn whether a mean that is too small gets a warning
    void Start(bool warn);

    /// @param context the node in which the events run; without this call, the caller's
    void SetContext(uint32_t context);

    /// @return that node
    uint32_t GetContext() const;

    /**
     * A negative delay is an error, and so is an endless row of zeros if @p mustAdvance.
     * @return a delay from the time step @p now, in time steps; or NEVER
     */
    int64_t Draw(RandomVariableStream& variable, int64_t now, bool mustAdvance);

    /**
     * Draw()s a delay and schedules @p event after it, unless that lies beyond ns-3's clock.
     * @return when the event is due, which saves it the call of Simulator::Now()
     */
    Time Schedule(RandomVariableStream& variable,
                  const Time& now,
                  const Ptr<EventImpl>& event,
                  bool mustAdvance);

  private:
    /// Gathers the first delays, and warns if their mean is too small.
    void Watch(double steps);

    const char* m_name;                //!< the attribute
    std::optional<uint32_t> m_context; //!< see SetContext()
    double m_stepsPerSecond{0};        //!< the time resolution
    uint32_t m_zeros{0};               //!< zero delays in a row, in one instant
    int64_t m_lastZero{0};             //!< that instant
    uint32_t m_toWatch{0};             //!< delays that Watch() has yet to see
    double m_watchedSteps{0};          //!< their sum
    double m_watchedError{0};          //!< the sum of what rounding changed
};

} // namespace ns3::stochastic

#endif // STOCHASTIC_DELAY_SAMPLER_H

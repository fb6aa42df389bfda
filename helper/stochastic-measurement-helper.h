// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_MEASUREMENT_HELPER_H
#define STOCHASTIC_MEASUREMENT_HELPER_H

/**
 * @file
 * @ingroup stochastic-helper
 */

#include "stochastic-measurement.h"

#include "ns3/event-id.h"

#include <iostream>

namespace ns3::stochastic
{

/**
 * @ingroup stochastic-helper
 * Means and percentiles of trace sources over one long run, with 95% intervals.
 *
 * @code
 * MeasurementHelper measure;
 * measure.AddObservations("delay").Connect(queueDisc, "SojournTime").SetPercentiles({95, 99});
 * measure.DetectWarmup();
 * measure.StopAtPrecision(0.05, Hours(1));
 * Simulator::Run();
 * measure.Print();
 * @endcode
 *
 * It works inside the calls that bring it values, and draws no random number. Its only event is the
 * cap of StopAtPrecision(). It measures one simulation, and the results remain after
 * Simulator::Destroy().
 */
class MeasurementHelper
{
  public:
    MeasurementHelper();
    ~MeasurementHelper();
    MeasurementHelper(const MeasurementHelper&) = delete;
    MeasurementHelper& operator=(const MeasurementHelper&) = delete;

    /**
     * @param name a letter, and then letters, digits and underscores
     * @return a measurement in which each value counts once, such as a packet's delay
     */
    Measurement& AddObservations(const std::string& name);

    /// @return one in which a value counts for as long as it holds, such as a queue's length
    Measurement& AddTimeAverage(const std::string& name);

    /// @return one of bytes, or other amounts, per second. Its values are the rates in consecutive
    /// windows; the last one counts only when it is over.
    Measurement& AddRate(const std::string& name, const Time& window);

    /// @return AddRate(), but of the packets per second, whatever their size
    Measurement& AddPacketRate(const std::string& name, const Time& window);

    /// @param end the time before which no value counts; not in the past
    void SetWarmup(const Time& end);

    /// Makes each measurement drop its values until they look steady, after any fixed warm-up.
    void DetectWarmup();

    /**
     * Ends the measuring and calls Simulator::Stop() when the estimates are precise enough at two
     * looks in a row. From one look to the next, the measured time grows by half.
     * @param precision the greatest half-width, as a share of the estimate
     * @param cap the time at which it stops in any case, with a warning
     * @param names the estimates that matter, such as "delay" or "delay_p99"; by default all
     */
    void StopAtPrecision(double precision,
                         const Time& cap,
                         const std::vector<std::string>& names = {});

    /// @param time before which StopAtPrecision() does not stop. No rule can foresee what a model
    /// has not done yet, so set this well beyond its slowest cycle.
    void SetEarliestStop(const Time& time);

    /// Ends the measuring now, for example when the traffic ends before the simulation does.
    void EndMeasuring();

    /// @return a sentence for each estimate without an interval, and for a precision not reached
    std::vector<std::string> GetWarnings();

    /// @return each estimate that exists by its name, as an Experiment returns them. Their doubts
    /// reach the warnings of the ReplicationHelper, or without one stderr.
    std::map<std::string, double> GetMetrics();

    /// Writes a table to @p stream, and the warnings to stderr.
    void Print(std::ostream& stream = std::cout);

    /// Writes JSON to @p stream, and the warnings to stderr.
    void PrintJson(std::ostream& stream = std::cout);

    /// Draws NAME-distribution and NAME-over-time for each measurement, into @p directory.
    void Plot(const std::string& directory);

  private:
    friend class Measurement;

    /// @return a new measurement
    Measurement& Add(const std::string& name, Measurement::Kind kind, const Time& window);

    /// Reports a @p name that an estimate has already, unless it is one of @p owner.
    void RequireNewName(const std::string& name, const Measurement* owner) const;

    /// Ends the measuring with the simulator.
    void NotifyDestroy();

    /// Reports a value for the measurement @p name that comes from a later simulation.
    void RequireSameSimulation(const std::string& name) const;

    /// Reports that the measurement @p name is used in a later simulation.
    [[noreturn]] static void RefuseSecondSimulation(const std::string& name);

    /// Schedules GiveUp(), unless it is due at the cap already.
    void PlanCap();

    /// Takes a look if one is due at the time step @p now.
    void Notify(int64_t now)
    {
        if (now >= m_nextLook)
        {
            Look(now);
        }
    }

    /// Stops the simulator if this look and the last found the precision, or plans the next.
    void Look(int64_t now);

    /// Stops the simulator at the cap.
    void GiveUp();

    /// Reports a name in StopAtPrecision() that no estimate has.
    void RequireChosenNames() const;

    /// @return the chosen estimates that lack the precision; if @p firstOnly, not all of them
    std::vector<std::string> ListImprecise(bool firstOnly);

    /// @return a sentence if the precision has not been reached
    std::vector<std::string> WarnOfPrecision();

    /// Writes to stderr those @p warnings that it has not written yet.
    void Warn(const std::vector<std::string>& warnings);

    std::vector<std::unique_ptr<Measurement>> m_measurements; //!< in the order of their making
    Time m_warmup;                                            //!< see SetWarmup()
    bool m_detecting{false};                                  //!< see DetectWarmup()
    bool m_ended{false};                                      //!< see EndMeasuring()
    Time m_end;                                               //!< when that was
    EventId m_destroyEvent;                                   //!< ends it with the simulator
    std::optional<int64_t> m_destroyedAt; //!< the time step at which that happened
    std::set<std::string> m_warned;       //!< see Warn()

    std::optional<double> m_precision; //!< see StopAtPrecision()
    std::vector<std::string> m_chosen; //!< likewise
    Time m_cap;                        //!< likewise
    EventId m_capEvent;                //!< likewise
    Time m_earliestStop;               //!< see SetEarliestStop()
    int64_t m_nextLook{INT64_MAX};     //!< in time steps
    bool m_wasPrecise{false};          //!< at the last look
};

} // namespace ns3::stochastic

#endif // STOCHASTIC_MEASUREMENT_HELPER_H

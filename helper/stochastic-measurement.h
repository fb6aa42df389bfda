// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_MEASUREMENT_H
#define STOCHASTIC_MEASUREMENT_H

/**
 * @file
 * @ingroup stochastic-helper
 */

#include "ns3/nstime.h"
#include "ns3/object.h"
#include "ns3/stochastic-series-estimate.h"

#include <map>
#include <memory>
#include <set>
#include <string>
#include <vector>

namespace ns3::stochastic
{

class MeasurementHelper;
class SteadySeries;

/**
 * @ingroup stochastic-helper
 * One quantity that a MeasurementHelper measures: observations, a time average or a rate.
 * Its sources may be destroyed before it or after it.
 */
class Measurement
{
  public:
    /// Points of a plot.
    using Curve = std::vector<std::pair<double, double>>;

    ~Measurement();
    Measurement(const Measurement&) = delete;
    Measurement& operator=(const Measurement&) = delete;

    /**
     * Measures every trace source that a Config path matches now. The observations of several
     * sources are pooled, and their time averages and rates are summed.
     * @param path such as /NodeList/0/DeviceList/0/TxQueue/PacketsInQueue, wildcards too. Where a
     * source passes several numbers, RxPDU:4 chooses the fourth argument.
     * @return this measurement
     */
    Measurement& Connect(const std::string& path);

    /// Measures the trace @p source of an @p object. @return this measurement
    Measurement& Connect(const Ptr<Object>& object, const std::string& source);

    /// Chooses @p percents such as 95 and 99.9, at any time. @return this measurement
    Measurement& SetPercentiles(const std::vector<double>& percents);

    /**
     * A TracedValue cannot be read, and shows its first value only when it changes.
     * @param value what a time average is to take for each source that has not changed yet, from
     * its connection on
     * @return this measurement
     */
    Measurement& SetInitialValue(double value);

    /// Takes an observation, or the value of a time average from now on, or an amount for a rate.
    void Add(double value);

    /// Add(), in seconds.
    void Add(const Time& value);

    /// @return the mean so far, and then the chosen percentiles, each with its name in reports
    std::vector<std::pair<std::string, SeriesEstimate>> GetEstimates();

    /// @return the mean so far
    SeriesEstimate GetMean();

    /// @return any percentile so far, such as the 95th
    SeriesEstimate GetPercentile(double percent);

    /// @return the name that it was given
    const std::string& GetName() const;

    /// @return "s", "bytes/s" and the like; empty for a plain number
    std::string GetUnit() const;

    /// @return the time at which the measured values begin, which is the end of the warm-up
    Time GetStart() const;

    /// @return seconds, each with the mean of the stretch that ends there, the warm-up included
    Curve GetCourse();

    /// @return values, each with the share of the observations, or of the time, above it
    Curve GetTail();

  private:
    friend class MeasurementHelper;

    /// See HasNewResolution().
    static constexpr int64_t RULER_STEPS = 1000;

    /// What is measured.
    enum class Kind
    {
        OBSERVATIONS,
        TIME_AVERAGE,
        RATE
    };

    /// One of the values that a time average sums.
    struct Term
    {
        double value{0};   //!< at present
        bool known{false}; //!< false while that is only assumed
        int64_t since{0};  //!< when it was connected
    };

    /// Starts now. The @p window is that of a rate.
    Measurement(MeasurementHelper& helper, std::string name, Kind kind, const Time& window);

    /// Takes a value from Add() or from a source.
    void Take(double value);

    /// Takes the change of one @p term of a time average.
    void Change(size_t term, double before, double after);

    /// Gives a term a new value, and keeps their sum.
    void SetTerm(size_t term, double value);

    /// Replaces the assumed value of a @p term, in all that has been summed with it too.
    void CorrectTerm(size_t term, double value);

    /// @return a new term, whose value is not known yet
    size_t AddTerm();

    /// @return whether Time::SetResolution() has been called since ReadTimes()
    bool HasNewResolution() const
    {
        return m_ruler.GetTimeStep() != RULER_STEPS;
    }

    /// Turns the window and the warm-up into time steps anew.
    void ReadTimes();

    /// Reports a @p unit other than that of the earlier values.
    void SetUnit(const std::string& unit);

    /// Brings the series up to the time step @p now, ending a fixed warm-up on the way.
    void AdvanceTo(int64_t now);

    /// Adds the present value, or the windows that are over, up to the time step @p now.
    void Integrate(int64_t now);

    /// Adds to the series, and looks for the end of the warm-up. Times are in steps.
    void Record(double value, int64_t weight, int64_t end);

    /// Makes all up to the time step @p start a warm-up.
    void Restart(int64_t start);

    /// AdvanceTo() the present, unless measuring has ended.
    void CatchUp();

    /// @return the mean, and then the @p percents
    std::vector<SeriesEstimate> Estimate(const std::vector<double>& percents);

    /// @return a doubt that holds for the mean and all percentiles, or ""
    std::string FindCommonDoubt(size_t silentTerms) const;

    /// @return the names of the mean and of the chosen percentiles
    std::vector<std::string> ListNames() const;

    /// @return the course of the present series, in seconds
    Curve GetMeasuredCourse() const;

    MeasurementHelper& m_helper;                          //!< the owner
    std::string m_name;                                   //!< see GetName()
    Kind m_kind;                                          //!< what is measured
    bool m_countsPackets{false};                          //!< whether a rate is one of packets
    std::optional<std::string> m_unit;                    //!< of the values, once it is known
    double m_stepsPerSecond{0};                           //!< read at the first Add() of a Time
    std::vector<double> m_percents;                       //!< see SetPercentiles()
    std::shared_ptr<Measurement*> m_link;                 //!< from the sinks; null at the end
    std::set<std::pair<Ptr<Object>, std::string>> m_seen; //!< the sources, so that none is doubled

    std::unique_ptr<SteadySeries> m_series; //!< the values since m_start
    Curve m_warmupCourse;                   //!< and what remains of those before
    int64_t m_start;                        //!< see GetStart(); all times are in steps
    int64_t m_warmupEnd{INT64_MAX};         //!< of a fixed warm-up that is not over
    bool m_detecting{false};                //!< whether the warm-up is being sought
    bool m_hasDetected{false};              //!< whether it has been found
    uint64_t m_notFinite{0};                //!< values since m_start that were left out

    int64_t m_reached;                   //!< how far the series goes; where a rate's window began
    Time m_windowTime;                   //!< follows the resolution, for ReadTimes()
    Time m_ruler{TimeStep(RULER_STEPS)}; //!< ns-3 converts it when the resolution changes
    int64_t m_window;                    //!< of a rate
    double m_value{0};                   //!< the sum of the terms, or the amount in the window
    std::vector<Term> m_terms;           //!< one for each source, and one for Add()
    std::optional<size_t> m_ownTerm;     //!< that of Add()
    std::optional<double> m_initial;     //!< see SetInitialValue()
};

} // namespace ns3::stochastic

#endif // STOCHASTIC_MEASUREMENT_H

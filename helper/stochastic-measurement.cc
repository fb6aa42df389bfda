// SPDX-License-Identifier: GPL-2.0-only

#include "stochastic-measurement.h"

#include "../model/statistics/steady-series.h"
#include "../model/support/percent.h"
#include "../model/support/trace-source.h"
#include "stochastic-measurement-helper.h"

#include "ns3/log.h"
#include "ns3/simulator.h"
#include "ns3/stochastic-delay-sampler.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ns3::stochastic
{

NS_LOG_COMPONENT_DEFINE("Measurement");

namespace
{

int64_t
GetNow()
{
    return Simulator::Now().GetTimeStep();
}

/// Sums of such numbers are exact.
bool
IsSmallInteger(double value)
{
    return std::abs(value) < 1e12 && static_cast<double>(static_cast<int64_t>(value)) == value;
}

} // namespace

Measurement::Measurement(MeasurementHelper& helper, std::string name, Kind kind, const Time& window)
    : m_helper(helper),
      m_name(std::move(name)),
      m_kind(kind),
      m_link(std::make_shared<Measurement*>(this)),
      m_series(std::make_unique<SteadySeries>()),
      m_start(GetNow()),
      m_reached(m_start),
      m_windowTime(window),
      m_window(window.GetTimeStep())
{
}

Measurement::~Measurement()
{
    // The sinks stay connected, since a source cannot drop one while it fires.
    *m_link = nullptr;
}

Measurement&
Measurement::Connect(const std::string& path)
{
    const auto [objects, source] = ReportingBadInput([&] { return FindTraceSources(path); });
    for (const auto& object : objects)
    {
        Connect(object, source);
    }
    return *this;
}

Measurement&
Measurement::Connect(const Ptr<Object>& object, const std::string& source)
{
    NS_LOG_FUNCTION(this << object << source);
    if (!object)
    {
        ReportBadInput("the trace source " + source + " cannot be measured on a null object");
    }
    if (m_helper.m_destroyedAt)
    {
        m_helper.RefuseSecondSimulation(m_name);
    }
    if (m_seen.count({object, source}) > 0)
    {
        return *this;
    }
    // The sink does nothing unless all goes well.
    const auto term = std::make_shared<std::optional<size_t>>();
    const auto sink = [link = m_link, term](double before, double value) {
        if (Measurement* self = *link; self && *term)
        {
            self->m_kind == Kind::TIME_AVERAGE ? self->Change(**term, before, value)
                                               : self->Take(value);
        }
    };
    const TraceUse use = m_kind == Kind::OBSERVATIONS   ? TraceUse::VALUES
                         : m_kind == Kind::TIME_AVERAGE ? TraceUse::CHANGES
                         : m_countsPackets              ? TraceUse::PACKETS
                                                        : TraceUse::AMOUNTS;
    SetUnit(ReportingBadInput([&] {
        const TraceSource trace(object->GetInstanceTypeId(), source);
        trace.Connect(object, use, sink);
        return trace.GetUnit(use);
    }));
    *term = m_kind == Kind::TIME_AVERAGE ? AddTerm() : 0;
    m_seen.emplace(object, source);
    return *this;
}

void
Measurement::SetUnit(const std::string& unit)
{
    if (m_unit.value_or(unit) != unit)
    {
        ReportBadInput(m_name + " cannot mix values in '" + *m_unit + "' and in '" + unit + "'");
    }
    m_unit = unit;
}

Measurement&
Measurement::SetPercentiles(const std::vector<double>& percents)
{
    std::vector<double> distinct;
    std::set<std::string> names;
    for (const double percent : percents)
    {
        RequirePercent(percent);
        if (const std::string name = NamePercentile(m_name, percent); names.insert(name).second)
        {
            m_helper.RequireNewName(name, this);
            distinct.push_back(percent);
        }
    }
    m_percents = distinct;
    return *this;
}

Measurement&
Measurement::SetInitialValue(double value)
{
    if (m_kind != Kind::TIME_AVERAGE || !std::isfinite(value))
    {
        ReportBadValue(m_name + ": initial value", value, "finite, and for a time average");
    }
    m_initial = value;
    for (size_t term = 0; term < m_terms.size(); ++term)
    {
        if (!m_terms[term].known)
        {
            CorrectTerm(term, value);
        }
    }
    return *this;
}

void
Measurement::Add(double value)
{
    if (m_kind != Kind::TIME_AVERAGE)
    {
        Take(value);
        return;
    }
    if (!m_ownTerm)
    {
        if (m_terms.empty() && !m_initial && !m_helper.m_ended)
        {
            AdvanceTo(GetNow());
            Restart(m_reached); // there was no value before
        }
        m_ownTerm = m_terms.size();
        m_terms.push_back({0, true});
        SetTerm(*m_ownTerm, *m_ownTerm == 0 ? m_initial.value_or(0) : 0);
    }
    Change(*m_ownTerm, 0, value);
}

void
Measurement::Add(const Time& value)
{
    if (m_stepsPerSecond == 0 || HasNewResolution())
    {
        SetUnit("s");
        m_stepsPerSecond = GetStepsPerSecond(); // Time::GetSeconds() takes longer than all the rest
    }
    Add(static_cast<double>(value.GetTimeStep()) / m_stepsPerSecond);
}

size_t
Measurement::AddTerm()
{
    // The value that the new source shows at its first change is known to hold only from now on.
    if (!m_helper.m_ended && GetNow() > m_start)
    {
        AdvanceTo(GetNow());
        if (m_terms.empty())
        {
            Restart(m_reached);
        }
    }
    m_terms.push_back({0, false, m_reached});
    SetTerm(m_terms.size() - 1, m_initial.value_or(0));
    return m_terms.size() - 1;
}

void
Measurement::Take(double value)
{
    if (m_helper.m_ended)
    {
        m_helper.RequireSameSimulation(m_name);
        return;
    }
    const int64_t now = GetNow();
    if (m_kind == Kind::RATE || now >= m_warmupEnd || HasNewResolution())
    {
        AdvanceTo(now);
    }
    if (m_kind == Kind::RATE)
    {
        m_value += value;
    }
    else
    {
        Record(value, 1, now);
    }
    m_helper.Notify(now);
}

void
Measurement::Change(size_t term, double before, double after)
{
    if (m_helper.m_ended)
    {
        m_helper.RequireSameSimulation(m_name);
        return;
    }
    if (!std::exchange(m_terms[term].known, true))
    {
        CorrectTerm(term, before);
    }
    const int64_t now = GetNow();
    AdvanceTo(now);
    SetTerm(term, after);
    m_helper.Notify(now);
}

void
Measurement::CorrectTerm(size_t term, double value)
{
    const double change = value - m_terms[term].value;
    const int64_t since = m_terms[term].since;
    SetTerm(term, value);
    if (change == 0 || m_reached <= since)
    {
        return;
    }
    if (!std::isfinite(change))
    {
        ++m_notFinite;
        return;
    }
    m_series->Correct(change, static_cast<double>(m_reached - since));
    for (auto& [seconds, mean] : m_warmupCourse)
    {
        mean += seconds > TimeStep(since).GetSeconds() ? change : 0;
    }
}

void
Measurement::SetTerm(size_t term, double value)
{
    const double before = std::exchange(m_terms[term].value, value);
    if (IsSmallInteger(before) && IsSmallInteger(value) && IsSmallInteger(m_value))
    {
        m_value += value - before;
        return;
    }
    m_value = 0; // summed anew, so that rounding errors do not pile up
    for (const Term& each : m_terms)
    {
        m_value += each.value;
    }
}

void
Measurement::ReadTimes()
{
    m_ruler = TimeStep(RULER_STEPS);
    m_stepsPerSecond = m_stepsPerSecond > 0 ? GetStepsPerSecond() : 0;
    m_window = m_windowTime.GetTimeStep();
    if (m_kind == Kind::RATE && m_window == 0)
    {
        ReportBadValue(m_name + ": window", 0, "at least one time step");
    }
    if (m_warmupEnd != INT64_MAX)
    {
        m_warmupEnd = std::min(m_helper.m_warmup.GetTimeStep(), INT64_MAX - 1);
    }
}

void
Measurement::AdvanceTo(int64_t now)
{
    if (HasNewResolution())
    {
        ReadTimes();
    }
    if (now >= m_warmupEnd)
    {
        const int64_t end = std::exchange(m_warmupEnd, INT64_MAX);
        Integrate(end);
        if (m_kind == Kind::RATE && m_reached < end)
        {
            m_value = 0; // the first window begins here
        }
        m_reached = end;
        Restart(end);
    }
    Integrate(now);
}

void
Measurement::Integrate(int64_t now)
{
    if (m_kind == Kind::TIME_AVERAGE && now > m_reached)
    {
        if (!m_terms.empty() || m_initial)
        {
            Record(m_terms.empty() ? *m_initial : m_value, now - m_reached, now);
        }
        m_reached = now;
    }
    else if (m_kind == Kind::RATE && now - m_reached >= m_window)
    {
        const double perSecond = GetStepsPerSecond() / static_cast<double>(m_window);
        m_reached += m_window;
        Record(std::exchange(m_value, 0) * perSecond, m_window, m_reached);
        if (const int64_t idle = (now - m_reached) / m_window * m_window; idle > 0)
        {
            m_reached += idle;
            Record(0, idle, m_reached);
        }
    }
}

inline void
Measurement::Record(double value, int64_t weight, int64_t end)
{
    if (!std::isfinite(value))
    {
        ++m_notFinite;
    }
    else if (m_series->Add(value, static_cast<double>(weight), static_cast<double>(end)) &&
             m_detecting && m_warmupEnd == INT64_MAX && m_series->HasSettled())
    {
        // All values so far go, not only those before the cut. Values that have helped to choose a
        // cut are a biased sample.
        m_detecting = false;
        m_hasDetected = true;
        Restart(end);
    }
}

void
Measurement::Restart(int64_t start)
{
    NS_LOG_INFO(m_name << " is measured from " << TimeStep(start).As(Time::S));
    if (m_series->GetCount() > 0)
    {
        m_warmupCourse = GetMeasuredCourse();
        m_series = std::make_unique<SteadySeries>();
    }
    m_start = start;
    m_notFinite = 0;
}

void
Measurement::CatchUp()
{
    if (!m_helper.m_ended)
    {
        AdvanceTo(GetNow());
    }
}

std::vector<SeriesEstimate>
Measurement::Estimate(const std::vector<double>& percents)
{
    const auto silent = std::count_if(m_terms.begin(), m_terms.end(), [this](const Term& term) {
        return !term.known && !m_initial;
    });
    SeriesEstimate none;
    if (silent > 0 && static_cast<size_t>(silent) == m_terms.size())
    {
        none.doubt = "is unknown: " + std::to_string(silent) + " of its " +
                     std::to_string(m_terms.size()) +
                     " sources never changed, and so never showed a value; call SetInitialValue()";
        return {1 + percents.size(), none};
    }
    CatchUp();
    if (m_warmupEnd != INT64_MAX)
    {
        none.doubt = "has no values after its warm-up";
        return {1 + percents.size(), none};
    }
    std::vector<SeriesEstimate> estimates = m_series->GetEstimates(percents);
    const std::string doubt = FindCommonDoubt(silent);
    for (SeriesEstimate& estimate : estimates)
    {
        if (!doubt.empty() && (estimate.mean || m_notFinite > 0))
        {
            estimate.halfWidth.reset();
            estimate.doubt = doubt;
        }
    }
    return estimates;
}

std::string
Measurement::FindCommonDoubt(size_t silentTerms) const
{
    if (m_notFinite > 0)
    {
        return "leaves out " + std::to_string(m_notFinite) +
               " values that are not finite, so the rest may be biased";
    }
    if (silentTerms > 0)
    {
        return "leaves out " + std::to_string(silentTerms) + " of its " +
               std::to_string(m_terms.size()) +
               " sources, which never changed and so never showed a value; call SetInitialValue()";
    }
    if (m_detecting)
    {
        return "includes its warm-up, whose end was not found: it needs a longer run, never "
               "varied, or has no steady state";
    }
    if (m_hasDetected && m_series->GetCount() < SeriesJudgement::LEAST_CELLS)
    {
        return "needs a longer run: its warm-up has left it only " +
               std::to_string(m_series->GetCount()) + " values";
    }
    return "";
}

std::vector<std::string>
Measurement::ListNames() const
{
    std::vector<std::string> names{m_name};
    for (const double percent : m_percents)
    {
        names.push_back(NamePercentile(m_name, percent));
    }
    return names;
}

std::vector<std::pair<std::string, SeriesEstimate>>
Measurement::GetEstimates()
{
    const std::vector<SeriesEstimate> estimates = Estimate(m_percents);
    std::vector<std::pair<std::string, SeriesEstimate>> named;
    for (const std::string& name : ListNames())
    {
        named.emplace_back(name, estimates[named.size()]);
    }
    return named;
}

SeriesEstimate
Measurement::GetMean()
{
    return Estimate({}).front();
}

SeriesEstimate
Measurement::GetPercentile(double percent)
{
    RequirePercent(percent);
    return Estimate({percent}).back();
}

const std::string&
Measurement::GetName() const
{
    return m_name;
}

std::string
Measurement::GetUnit() const
{
    const std::string unit = m_unit.value_or("");
    return m_kind != Kind::RATE ? unit : (unit.empty() ? "1" : unit) + "/s";
}

Time
Measurement::GetStart() const
{
    return m_warmupEnd == INT64_MAX ? TimeStep(m_start) : m_helper.m_warmup;
}

Measurement::Curve
Measurement::GetMeasuredCourse() const
{
    Curve course = m_series->GetCourse();
    const double stepsPerSecond = GetStepsPerSecond();
    for (auto& point : course)
    {
        point.first /= stepsPerSecond;
    }
    return course;
}

Measurement::Curve
Measurement::GetCourse()
{
    if (!GetMean().mean)
    {
        return {};
    }
    Curve course = GetMeasuredCourse();
    course.insert(course.begin(), m_warmupCourse.begin(), m_warmupCourse.end());
    return course;
}

Measurement::Curve
Measurement::GetTail()
{
    return GetMean().mean ? m_series->GetTail() : Curve();
}

} // namespace ns3::stochastic

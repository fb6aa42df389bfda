// SPDX-License-Identifier: GPL-2.0-only

#include "stochastic-measurement-helper.h"

#include "../model/statistics/doubts.h"
#include "measurement-report.h"

#include "ns3/log.h"
#include "ns3/simulator.h"
#include "ns3/stochastic-input-error.h"

#include <algorithm>
#include <utility>

namespace ns3::stochastic
{

NS_LOG_COMPONENT_DEFINE("MeasurementHelper");

namespace
{

bool
Contains(const std::vector<std::string>& names, const std::string& name)
{
    return std::find(names.begin(), names.end(), name) != names.end();
}

/// A name must do as a word in a table, as a part of a metric's path, and in a file's name.
bool
IsPlainName(const std::string& name)
{
    const auto isLetter = [](char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); };
    return !name.empty() && isLetter(name.front()) &&
           std::all_of(name.begin(), name.end(), [&](char c) {
               return isLetter(c) || (c >= '0' && c <= '9') || c == '_';
           });
}

void
Cancel(const EventId& event)
{
    // Not through the simulator, which may be gone and would be made anew.
    if (EventImpl* pending = event.PeekEventImpl())
    {
        pending->Cancel();
    }
}

} // namespace

MeasurementHelper::MeasurementHelper() = default;

MeasurementHelper::~MeasurementHelper()
{
    DoubtLog::Release(this);
    Cancel(m_destroyEvent);
    Cancel(m_capEvent);
}

Measurement&
MeasurementHelper::AddObservations(const std::string& name)
{
    return Add(name, Measurement::Kind::OBSERVATIONS, Time());
}

Measurement&
MeasurementHelper::AddTimeAverage(const std::string& name)
{
    return Add(name, Measurement::Kind::TIME_AVERAGE, Time());
}

Measurement&
MeasurementHelper::AddRate(const std::string& name, const Time& window)
{
    if (!window.IsStrictlyPositive())
    {
        ReportBadValue(name + ": window", window.GetSeconds(), "at least one time step");
    }
    return Add(name, Measurement::Kind::RATE, window);
}

Measurement&
MeasurementHelper::AddPacketRate(const std::string& name, const Time& window)
{
    Measurement& rate = AddRate(name, window);
    rate.m_countsPackets = true;
    rate.SetUnit("packets");
    return rate;
}

Measurement&
MeasurementHelper::Add(const std::string& name, Measurement::Kind kind, const Time& window)
{
    NS_LOG_FUNCTION(this << name);
    if (!IsPlainName(name))
    {
        ReportBadInput("'" + name +
                       "' cannot name a measurement; use a letter, and then letters, digits and _");
    }
    if (m_ended)
    {
        ReportBadInput(name + " comes too late: this MeasurementHelper has ended its measuring");
    }
    RequireNewName(name, nullptr);
    if (m_measurements.empty())
    {
        m_destroyEvent = Simulator::ScheduleDestroy(&MeasurementHelper::NotifyDestroy, this);
    }
    Measurement& added = *m_measurements.emplace_back(new Measurement(*this, name, kind, window));
    added.m_warmupEnd = m_warmup > Simulator::Now() ? m_warmup.GetTimeStep() : INT64_MAX;
    added.m_detecting = m_detecting;
    return added;
}

void
MeasurementHelper::RequireNewName(const std::string& name, const Measurement* owner) const
{
    for (const auto& measurement : m_measurements)
    {
        if (measurement.get() != owner && Contains(measurement->ListNames(), name))
        {
            ReportBadInput("two estimates would have the name " + name);
        }
    }
}

void
MeasurementHelper::SetWarmup(const Time& end)
{
    if (m_ended || end < Simulator::Now())
    {
        ReportBadValue("warmup", end.GetSeconds(), "set before that time, and while measuring");
    }
    m_warmup = end;
    m_wasPrecise = false;
    for (const auto& measurement : m_measurements)
    {
        measurement->m_warmupEnd = std::min(end.GetTimeStep(), INT64_MAX - 1);
    }
}

void
MeasurementHelper::DetectWarmup()
{
    if (m_ended)
    {
        ReportBadInput("DetectWarmup() comes too late: the measuring has ended");
    }
    if (!std::exchange(m_detecting, true))
    {
        for (const auto& measurement : m_measurements)
        {
            measurement->m_detecting = true;
        }
    }
}

void
MeasurementHelper::StopAtPrecision(double precision,
                                   const Time& cap,
                                   const std::vector<std::string>& names)
{
    const bool allowed = precision > 0 && precision < 1;
    if (!allowed)
    {
        ReportBadValue("precision", precision, "above 0 and below 1, such as 0.05");
    }
    if (m_ended || cap <= Simulator::Now())
    {
        ReportBadValue("cap", cap.GetSeconds(), "a time to come, and set while measuring");
    }
    m_precision = precision;
    m_chosen = names;
    m_nextLook = 0;
    m_wasPrecise = false;
    m_cap = cap;
    Cancel(std::exchange(m_capEvent, EventId()));
    PlanCap();
}

void
MeasurementHelper::PlanCap()
{
    // Time::SetResolution() converts a Time, but not an event that is scheduled.
    if (m_capEvent.GetTs() != static_cast<uint64_t>(m_cap.GetTimeStep()))
    {
        Cancel(m_capEvent);
        m_capEvent = Simulator::Schedule(Max(m_cap - Simulator::Now(), Time()),
                                         &MeasurementHelper::GiveUp,
                                         this);
    }
}

void
MeasurementHelper::SetEarliestStop(const Time& time)
{
    m_earliestStop = time;
}

void
MeasurementHelper::EndMeasuring()
{
    NS_LOG_FUNCTION(this);
    if (!m_ended)
    {
        for (const auto& measurement : m_measurements)
        {
            measurement->CatchUp();
            measurement->m_seen.clear(); // the sources must not outlive their simulator here
        }
        m_end = Simulator::Now();
        m_ended = true;
    }
}

void
MeasurementHelper::NotifyDestroy()
{
    EndMeasuring();
    m_destroyedAt = Simulator::Now().GetTimeStep();
}

void
MeasurementHelper::RequireSameSimulation(const std::string& name) const
{
    // A source may still fire while the simulator is destroyed, and after that at time 0.
    if (m_destroyedAt && !Simulator::Now().IsZero() &&
        Simulator::Now().GetTimeStep() != *m_destroyedAt)
    {
        RefuseSecondSimulation(name);
    }
}

void
MeasurementHelper::RefuseSecondSimulation(const std::string& name)
{
    ReportBadInput(name + " has ended with Simulator::Destroy(); make a MeasurementHelper for " +
                   "each simulation");
}

void
MeasurementHelper::Look(int64_t now)
{
    PlanCap();
    const int64_t start = std::min(now, m_warmup.GetTimeStep());
    m_nextLook = now + std::min((now - start) / 2 + 1, INT64_MAX - now);
    RequireChosenNames();
    if (now < m_warmup.GetTimeStep())
    {
        m_nextLook = m_warmup.GetTimeStep();
        return;
    }
    const bool precise = ListImprecise(true).empty();
    NS_LOG_INFO("the precision is " << (precise ? "reached" : "not reached"));
    // The first look that succeeds is often a lucky one, and so it only earns a second.
    if (std::exchange(m_wasPrecise, precise) && precise && now >= m_earliestStop.GetTimeStep())
    {
        EndMeasuring();
        Cancel(m_capEvent);
        Simulator::Stop();
    }
}

void
MeasurementHelper::GiveUp()
{
    if (Simulator::Now() < m_cap)
    {
        PlanCap();
        return;
    }
    EndMeasuring();
    Warn(WarnOfPrecision());
    Simulator::Stop();
}

void
MeasurementHelper::RequireChosenNames() const
{
    std::vector<std::string> known;
    for (const auto& measurement : m_measurements)
    {
        const auto names = measurement->ListNames();
        known.insert(known.end(), names.begin(), names.end());
    }
    for (const std::string& name : m_chosen)
    {
        if (!Contains(known, name))
        {
            ReportBadInput("StopAtPrecision: there is no estimate " + name + "; there are " +
                           (known.empty() ? "none" : JoinWords(known)));
        }
    }
}

std::vector<std::string>
MeasurementHelper::ListImprecise(bool firstOnly)
{
    const auto isChosen = [this](const std::string& name) {
        return m_chosen.empty() || Contains(m_chosen, name);
    };
    std::vector<std::string> imprecise;
    for (const auto& measurement : m_measurements)
    {
        const auto names = measurement->ListNames();
        if ((firstOnly && !imprecise.empty()) || std::none_of(names.begin(), names.end(), isChosen))
        {
            continue;
        }
        for (const auto& [name, estimate] : measurement->GetEstimates())
        {
            if (isChosen(name) && !estimate.IsWithin(*m_precision))
            {
                imprecise.push_back(name);
            }
        }
    }
    return imprecise;
}

std::vector<std::string>
MeasurementHelper::WarnOfPrecision()
{
    if (!m_precision)
    {
        return {};
    }
    RequireChosenNames();
    const auto imprecise = ListImprecise(false);
    if (imprecise.empty())
    {
        return {};
    }
    return {"the precision " + FormatNumber(*m_precision) + " was not reached for " +
            JoinWords(imprecise) + " in " +
            FormatNumber((m_ended ? m_end : Simulator::Now()).GetSeconds()) + " s"};
}

std::vector<std::string>
MeasurementHelper::GetWarnings()
{
    std::vector<std::string> warnings;
    for (const auto& measurement : m_measurements)
    {
        for (const auto& [name, estimate] : measurement->GetEstimates())
        {
            if (!estimate.doubt.empty())
            {
                warnings.push_back(name + " " + estimate.doubt);
            }
        }
    }
    for (const std::string& warning : WarnOfPrecision())
    {
        warnings.push_back(warning);
    }
    return warnings;
}

std::map<std::string, double>
MeasurementHelper::GetMetrics()
{
    std::map<std::string, double> metrics;
    for (const auto& measurement : m_measurements)
    {
        for (const auto& [name, estimate] : measurement->GetEstimates())
        {
            const bool isLogged = DoubtLog::Note({this, name, estimate.mean, estimate.doubt});
            if (!isLogged && !estimate.doubt.empty())
            {
                Warn({name + " " + estimate.doubt});
            }
            if (estimate.mean)
            {
                metrics[name] = *estimate.mean;
            }
        }
    }
    return metrics;
}

void
MeasurementHelper::Warn(const std::vector<std::string>& warnings)
{
    for (const std::string& warning : warnings)
    {
        if (m_warned.insert(warning).second)
        {
            std::cerr << "warning: " << warning << std::endl;
        }
    }
}

void
MeasurementHelper::Print(std::ostream& stream)
{
    Warn(GetWarnings());
    stream << DescribeInText(m_measurements, m_ended ? m_end : Simulator::Now()) << std::flush;
}

void
MeasurementHelper::PrintJson(std::ostream& stream)
{
    const std::vector<std::string> warnings = GetWarnings();
    Warn(warnings);
    Json report = DescribeInJson(m_measurements, m_ended ? m_end : Simulator::Now());
    stream << report.Add("warnings", warnings).ToJson() << std::endl;
}

void
MeasurementHelper::Plot(const std::string& directory)
{
    for (const auto& measurement : m_measurements)
    {
        ReportingBadInput([&] {
            DrawDistribution(*measurement).Write(directory);
            DrawCourse(*measurement).Write(directory);
        });
    }
}

} // namespace ns3::stochastic

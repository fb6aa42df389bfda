// SPDX-License-Identifier: GPL-2.0-only

// The part for --measure NAME=PATH.

#include "course.h"
#include "sample.h"
#include "trace-source.h"
#include "watch.h"

#include <cmath>
#include <set>
#include <stdexcept>

namespace ns3::probe
{
namespace
{

using stochastic::TraceUse;

/// What the trace sources at one path give in one simulation.
class Meter : public std::enable_shared_from_this<Meter>
{
  public:
    Meter(Assignment request, const Window& window)
        : m_request(std::move(request)),
          m_window(window)
    {
    }

    /// Connects to the objects that exist. @return what finds the later ones
    Watch Start()
    {
        const auto [path, source] = SplitPath(m_request.value);
        return {path,
                [name = source](TypeId type) { return stochastic::HasTraceSource(type, name); },
                [this](Object& object, const Origin& origin) { Connect(object, origin); }};
    }

    /// Spares the wait for the end of a run, if no object can ever have this source.
    void QuitIfHopeless() const
    {
        const auto [path, source] = SplitPath(m_request.value);
        for (size_t i = 0; i < TypeId::GetRegisteredN(); ++i)
        {
            if (stochastic::HasTraceSource(TypeId::GetRegistered(i), source))
            {
                return;
            }
        }
        if (!FindObjects(path).empty()) // a type may be registered only with its first object
        {
            DescribeMismatch().Add("is_final", 1).WriteAndQuit();
        }
    }

    void Finish(bool hasMissed)
    {
        if (hasMissed)
        {
            Record("missed").Add("name", m_request.name).Write();
        }
        else if (m_objects == 0)
        {
            DescribeMismatch().Write();
        }
        if (m_objects == 0)
        {
            return;
        }
        for (Source* source : m_present)
        {
            Settle(*source);
        }
        Record record("trace");
        record.Add("name", m_request.name)
            .Add("passes",
                 m_use == TraceUse::CHANGES  ? "changes"
                 : m_use == TraceUse::VALUES ? "numbers"
                                             : "packets")
            .Add("unit", m_unit)
            .Add("objects", m_objects)
            .Add("known_objects", m_knownObjects)
            .Add("start", m_window.Clamp(m_start))
            .Add("end", m_window.Clamp(m_end))
            .Add("sums", m_sums.List())
            .Add("counts", m_counts.List());
        m_sample.AddTo(record).Write();
    }

  private:
    /// One object's source. Only its sinks own it, so it ends with the object.
    struct Source
    {
        std::weak_ptr<Meter> meter;
        const Object* object;
        const Object* model; //!< see Origin
        int64_t since;       //!< when it appeared, or took its value
        double value{0};     //!< of a traced value
        bool isKnown{false}; //!< a traced value cannot be read, and shows only when it changes

        ~Source()
        {
            if (const auto owner = meter.lock())
            {
                owner->Settle(*this);
                owner->m_present.erase(this);
            }
        }
    };

    /// The last call of one kind of sink.
    struct Call
    {
        const Object* object{nullptr};
        int64_t time{0};
        double value{0};
    };

    using Take = void (Meter::*)(Source&, double, double);

    Record DescribeMismatch() const
    {
        Record record("unmatched_trace");
        ExplainMismatch(record.Add("name", m_request.name), m_request.value, Leaf::TRACE_SOURCE);
        return record;
    }

    void Connect(Object& object, const Origin& origin)
    {
        try
        {
            const stochastic::TraceSource trace(object.GetInstanceTypeId(),
                                                SplitPath(m_request.value).second);
            const TraceUse use = trace.GetNaturalUse();
            if (m_objects++ > 0 && (use != m_use || trace.GetUnit(use) != m_unit))
            {
                throw std::invalid_argument("its sources pass things of different kinds; name one "
                                            "type of object in the path");
            }
            m_use = use;
            m_unit = trace.GetUnit(use);
            const std::shared_ptr<Source> source(
                new Source{weak_from_this(), &object, origin.model, origin.time});
            m_present.insert(source.get());
            if (use == TraceUse::CHANGES)
            {
                trace.Connect(&object, use, MakeSink(source, &Meter::TakeChange));
                return;
            }
            Know(*source);
            if (use == TraceUse::VALUES)
            {
                trace.Connect(&object, use, MakeSink(source, &Meter::TakeNumber));
                return;
            }
            trace.Connect(&object, use, MakeSink(source, &Meter::TakeAmount));
            trace.Connect(&object, TraceUse::PACKETS, MakeSink(source, &Meter::TakeCount));
        }
        catch (const std::invalid_argument& error)
        {
            Record record("unusable_trace");
            record.Add("name", m_request.name).Add("cause", error.what());
            ExplainMismatch(record, m_request.value, Leaf::TRACE_SOURCE).WriteAndQuit();
        }
    }

    static stochastic::TraceSink MakeSink(const std::shared_ptr<Source>& source, Take take)
    {
        return [source, take](double before, double value) {
            const auto meter = source->meter.lock();
            if (meter && !meter->IsEcho(*source, take, value))
            {
                ((*meter).*take)(*source, before, value);
            }
        };
    }

    /// A TCP socket copies some of its listener's sinks, which then fire just before its own.
    bool IsEcho(const Source& source, Take take, double value)
    {
        const Call call{source.object, GetNow(), value};
        const Call last = std::exchange(take == &Meter::TakeCount ? m_lastCount : m_last, call);
        return source.model != source.object && last.object == source.model &&
               last.time == call.time && last.value == value;
    }

    void Know(Source& source)
    {
        source.isKnown = true;
        ++m_knownObjects;
        m_start = std::min(m_start, source.since);
    }

    /// Counts the time for which a @p source has been as it is.
    void Settle(Source& source)
    {
        if (!source.isKnown)
        {
            return;
        }
        m_end = GetNow();
        const int64_t start = m_window.Clamp(std::exchange(source.since, m_end));
        if (const int64_t end = m_window.Clamp(m_end); m_use == TraceUse::CHANGES && start < end)
        {
            m_sums.Spread(m_grid, start, end, source.value);
        }
    }

    void TakeChange(Source& source, double before, double value)
    {
        if (!source.isKnown)
        {
            Know(source);
        }
        source.value = before;
        Settle(source);
        source.value = value;
    }

    void TakeNumber(Source& source, double /* before */, double value)
    {
        if (std::isfinite(value) && m_window.Holds(GetNow()))
        {
            m_sample.Add(value);
        }
        TakeAmount(source, 0, value);
        TakeCount(source, 0, 1);
    }

    void TakeAmount(Source& /* source */, double /* before */, double amount)
    {
        AddNow(m_sums, amount);
    }

    void TakeCount(Source& /* source */, double /* before */, double count)
    {
        AddNow(m_counts, count);
    }

    void AddNow(Course& course, double amount)
    {
        if (const int64_t now = GetNow(); m_window.Holds(now))
        {
            course.Add(m_grid, now, amount);
        }
    }

    Assignment m_request;
    Window m_window;
    TraceUse m_use{TraceUse::VALUES};
    std::string m_unit;
    size_t m_objects{0};
    size_t m_knownObjects{0};
    std::set<Source*> m_present;
    int64_t m_start{INT64_MAX}; //!< when the first known source appeared
    int64_t m_end{0};           //!< when the last was last there
    Call m_last;
    Call m_lastCount;
    Grid m_grid;
    Course m_sums;   //!< of numbers, of bytes, or of values times their time steps
    Course m_counts; //!< of numbers or of packets
    Sample m_sample;
};

class Traces final : public WatchingPart
{
  public:
    void Begin() override
    {
        const Window window = BeginMeasuring("traces");
        for (const Assignment& request : ReadAssignments("STOCHASTIC_MEASURE"))
        {
            const auto& meter = m_meters.emplace_back(std::make_shared<Meter>(request, window));
            meter->QuitIfHopeless();
            m_watches.push_back(meter->Start());
        }
    }

    void End() override
    {
        for (size_t i = 0; i < m_meters.size(); ++i)
        {
            m_meters[i]->Finish(m_watches[i].HasMissed());
        }
        m_watches.clear();
        m_meters.clear();
        EndMeasuring("traces");
    }

  private:
    std::vector<std::shared_ptr<Meter>> m_meters;
};

} // namespace
} // namespace ns3::probe

ns3::probe::Part*
StochasticProbePart()
{
    return new ns3::probe::Traces;
}

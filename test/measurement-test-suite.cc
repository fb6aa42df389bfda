// SPDX-License-Identifier: GPL-2.0-only

#include "checked-suite.h"

#include "ns3/mm1-queue-helper.h"
#include "ns3/node.h"
#include "ns3/packet-probe.h"
#include "ns3/packet.h"
#include "ns3/simulator.h"
#include "ns3/stochastic-measurement-helper.h"
#include "ns3/stochastic-queue-monitor.h"
#include "ns3/string.h"
#include "ns3/traced-callback.h"
#include "ns3/uinteger-32-probe.h"
#include "ns3/uinteger.h"

#include <cmath>

namespace ns3::stochastic::test
{
namespace
{

constexpr const char* STATIONS = "/NodeList/*/ApplicationList/*/$ns3::Mm1QueueApplication/";

/// @return M/M/1 with an arrival a second, on a node of its own
Ptr<Mm1QueueApplication>
MakeQueue(const std::string& load = "0.5", int64_t stream = 0)
{
    Mm1QueueHelper helper;
    helper.SetStationAttribute(
        "Service",
        StringValue("ns3::InverseExponentialRandomVariable[Mean=" + load + "]"));
    const auto applications = helper.Install(CreateObject<Node>());
    Mm1QueueHelper::AssignStreams(applications, stream);
    return Mm1QueueHelper::GetStation(applications);
}

bool
Warns(MeasurementHelper& helper, const std::string& words)
{
    return JoinWords(helper.GetWarnings()).find(words) != std::string::npos;
}

/// Two half-widths are over four standard errors.
bool
Fits(const Estimate& estimate, double value)
{
    return estimate.halfWidth && std::abs(*estimate.mean - value) <= 2 * *estimate.halfWidth;
}

void
BesideTheMonitor(Check& check)
{
    QueueMonitor monitor(Seconds(100));
    monitor.Connect(MakeQueue("0.5", 0));
    monitor.Connect(MakeQueue("0.5", 2));
    MeasurementHelper helper;
    const std::string path = STATIONS;
    Measurement& delay = helper.AddObservations("delay").Connect(path + "SojournTime");
    Measurement& jobs = helper.AddTimeAverage("jobs").Connect(path + "JobsInSystem");
    jobs.Connect(path + "JobsInSystem"); // a source counts once
    helper.SetWarmup(Seconds(100));
    RunUntil(100000);
    const auto expected = monitor.GetEstimates();
    Simulator::Destroy();
    check.Near(delay.GetMean().mean, *expected[SOJOURN_TIME].mean, 1e-10, "pooled observations");
    check.Near(jobs.GetMean().mean, *expected[JOBS_IN_SYSTEM].mean, 1e-10, "summed time averages");
    check.True(Fits(jobs.GetMean(), 2) && !Fits(jobs.GetMean(), 2.2), "the jobs of two queues");
    check.True(Fits(delay.GetPercentile(95), std::log(20)), "the 95th percentile");
    check.True(!Fits(delay.GetPercentile(94), std::log(20)), "and not the 94th");
    // The sum of two geometric numbers is at most 4 with 0.891, and at most 5 with 0.938.
    check.Near(jobs.GetPercentile(92).mean, 5, 0, "a percentile over time");
    check.Equal(delay.GetUnit(), "s", "the unit");
    check.Equal(JoinWords(helper.GetWarnings()), "", "no warning");
}

void
TimeAverages(Check& check)
{
    const auto probe = CreateObject<Uinteger32Probe>();
    probe->SetValue(4);
    MeasurementHelper helper;
    Measurement& traced = helper.AddTimeAverage("traced").Connect(probe, "Output");
    Measurement& called = helper.AddTimeAverage("called");
    Measurement& silent =
        helper.AddTimeAverage("silent").Connect(CreateObject<Uinteger32Probe>(), "Output");
    helper.SetWarmup(Seconds(1));
    RunUntil(2);
    called.Add(10);
    RunUntil(3);
    probe->SetValue(1);
    called.Add(0);
    RunUntil(7);
    check.Near(traced.GetMean().mean, 2, 1e-12, "the first value shows at its change");
    check.Near(called.GetMean().mean, 2, 1e-12, "a called one counts from its first call");
    check.True(!silent.GetMean().mean && Warns(helper, "SetInitialValue"), "no value is guessed");
    check.Near(silent.SetInitialValue(3).GetMean().mean, 3, 0, "unless it is given");
    helper.EndMeasuring();
    probe->SetValue(100);
    RunUntil(9);
    check.Near(traced.GetMean().mean, 2, 1e-12, "nothing counts after the end");
}

void
SumsKeepTheirHistory(Check& check)
{
    const auto busy = CreateObject<Uinteger32Probe>();
    const auto calm = CreateObject<Uinteger32Probe>();
    const auto still = CreateObject<Uinteger32Probe>();
    calm->SetValue(8);
    MeasurementHelper helper;
    const auto addSum = [&](const char* name) -> Measurement& {
        return helper.AddTimeAverage(name).Connect(busy, "Output");
    };
    Measurement& starts = addSum("starts").Connect(calm, "Output");
    Measurement& late = addSum("late");
    Measurement& never = addSum("never").Connect(still, "Output");
    for (int second = 0; second < 10000; ++second)
    {
        RunUntil(second);
        busy->SetValue(second % 2 == 0 ? 1 : 3);
        if (second == 6000)
        {
            late.Connect(calm, "Output");
        }
        calm->SetValue(second < 9000 ? 8 : 1);
    }
    RunUntil(10000);
    Simulator::Destroy();
    check.Near(starts.GetMean().mean, 2 + 0.9 * 8 + 0.1, 1e-9, "a source that first changes late");
    check.Equal(starts.GetStart(), Time(), "all of the run counts");
    for (const auto& [percent, value] : {std::pair(4, 2), {9, 4}, {54, 9}, {56, 11}})
    {
        check.Near(starts.GetPercentile(percent).mean, value, 0, "its percentiles");
    }
    check.Near(late.GetMean().mean, 2 + 0.3 * 8 + 0.1, 1e-9, "one that is connected late");
    check.True(!late.GetPercentile(50).mean && late.GetTail().empty(), "no percentile is guessed");
    check.Near(never.GetMean().mean, 2, 1e-9, "the sources that did change");
    check.True(Warns(helper, "never leaves out 1 of its 2 sources"), "with a warning");
    check.Near(never.SetInitialValue(5).GetMean().mean,
               7,
               1e-9,
               "a value that is given at the end");
    check.Near(never.GetPercentile(75).mean, 8, 0, "and its percentile");
}

/// Passes types that the module cannot know.
class Radio : public Object
{
  public:
    struct Mode
    {
        double power;
        std::string name;
    };

    static TypeId GetTypeId()
    {
        static const TypeId type =
            TypeId("ns3::stochastic::test::Radio")
                .SetParent<Object>()
                .AddTraceSource("Rx", "", MakeTraceSourceAccessor(&Radio::rx), "")
                .AddTraceSource("Cell", "", MakeTraceSourceAccessor(&Radio::cell), "");
        return type;
    }

    TracedCallback<const Mode&, Ptr<Packet>, const Time&, Mode> rx;
    TracedCallback<uint16_t, uint64_t> cell;
};

void
ForeignSignatures(Check& check)
{
    const auto radio = CreateObject<Radio>();
    MeasurementHelper helper;
    Measurement& bytes = helper.AddRate("bytes", Seconds(1)).Connect(radio, "Rx");
    Measurement& packets = helper.AddPacketRate("packets", Seconds(1)).Connect(radio, "Rx");
    Measurement& delay = helper.AddObservations("delay").Connect(radio, "Rx:3");
    radio->rx({}, Create<Packet>(100), Seconds(1), {});
    radio->rx({}, Create<Packet>(500), Seconds(4), {});
    RunUntil(2);
    check.Near(bytes.GetMean().mean, 300, 1e-12, "the packet among the arguments");
    check.Near(packets.GetMean().mean, 1, 1e-12, "its count");
    check.Equal(packets.GetUnit(), "packets/s", "the unit");
    check.Near(delay.GetMean().mean, 2.5, 1e-12, "a chosen argument");
    check.Refuses([&] { delay.Connect(radio, "Cell"); }, "as one of Cell:1, Cell:2");
    check.Refuses([&] { delay.Connect(radio, "Rx:1"); }, "argument 1 is no number");
    check.Refuses([&] { packets.Connect(radio, "Rx:3"); }, "a packet rate needs a packet");
    for (const char* name : {"Rx:0", "Rx:5", "Rx:", "Rx:-1", "Rx:2x"})
    {
        check.Refuses([&] { delay.Connect(radio, name); }, "has no argument");
    }
}

void
Rates(Check& check)
{
    const auto probe = CreateObject<PacketProbe>();
    MeasurementHelper helper;
    Measurement& rate = helper.AddRate("rate", Seconds(2)).Connect(probe, "Output");
    Measurement& probed = helper.AddRate("probed", Seconds(2)).Connect(probe, "OutputBytes");
    helper.SetWarmup(Seconds(1));
    for (const double time : {0.5, 1.0, 2.5, 7.5, 9.5})
    {
        Simulator::Schedule(Seconds(time), &PacketProbe::SetValue, probe, Create<Packet>(100));
    }
    RunUntil(10);
    check.Near(rate.GetMean().mean, 300.0 / 8, 1e-12, "the four windows that are over");
    check.Near(probed.GetMean().mean, 300.0 / 8, 1e-12, "the same from a probe's sizes");
    check.Near(rate.GetPercentile(50).mean, 0, 0, "two of them are idle");
    check.Near(rate.GetPercentile(75).mean, 50, 0, "and one has a packet");
    check.Equal(rate.GetUnit(), "bytes/s", "the unit");
}

void
DetectedWarmup(Check& check)
{
    const auto station = MakeQueue();
    station->SetAttribute("InitialJobs", UintegerValue(2000)); // they take about 2000 s to drain
    MeasurementHelper plain;
    MeasurementHelper helper;
    Measurement& all = plain.AddTimeAverage("jobs").Connect(station, "JobsInSystem");
    Measurement& jobs = helper.AddTimeAverage("jobs").Connect(station, "JobsInSystem");
    helper.DetectWarmup();
    RunUntil(1000);
    check.True(Warns(helper, "includes its warm-up"), "it has not settled yet");
    RunUntil(100000);
    check.True(jobs.GetStart() > Seconds(2000) && jobs.GetStart() < Seconds(50000), "the cut");
    check.True(Fits(jobs.GetMean(), 1), "the mean after it");
    check.True(!all.GetMean().halfWidth && all.GetMean().mean > 10.0, "no interval without it");
}

void
Stopping(Check& check)
{
    // @return the end, and the jobs served by then
    const auto run = [](const std::function<void(MeasurementHelper&)>& plan,
                        const std::string& load) {
        QueueMonitor monitor;
        const auto station = MakeQueue(load);
        monitor.Connect(station);
        MeasurementHelper helper;
        Measurement& delay =
            helper.AddObservations("delay").Connect(station, "SojournTime").SetPercentiles({99});
        plan(helper);
        Simulator::Run();
        auto result = std::tuple(Simulator::Now(),
                                 *monitor.GetEstimates()[JOBS_IN_SYSTEM].mean,
                                 delay.GetPercentile(99),
                                 Warns(helper, "was not reached for delay, delay_p99"));
        Simulator::Destroy();
        return result;
    };
    const auto [end, jobs, percentile, warned] =
        run([](auto& helper) { helper.StopAtPrecision(0.03, Seconds(1e7)); }, "0.5");
    check.True(end < Seconds(1e7) && !warned, "it stops before the cap");
    check.True(percentile.IsWithin(0.03) && Fits(percentile, std::log(100)), "at the precision");
    check.Equal(std::get<1>(run([stop = end](auto&) { Simulator::Stop(stop); }, "0.5")),
                jobs,
                "the model runs as it does without");

    const auto meanOnly = [](auto& helper) {
        helper.StopAtPrecision(0.1, Seconds(1e7), {"delay"});
    };
    check.True(std::get<0>(run(meanOnly, "0.5")) < end, "fewer and coarser estimates take less");
    const auto late = [&](auto& helper) {
        meanOnly(helper);
        helper.SetEarliestStop(Seconds(200000));
    };
    check.True(std::get<0>(run(late, "0.5")) >= Seconds(200000),
               "but not before the earliest stop");

    for (const char* load : {"0.98", "1.1"})
    {
        const auto capped =
            run([](auto& helper) { helper.StopAtPrecision(0.5, Seconds(1e5)); }, load);
        check.True(std::get<0>(capped) == Seconds(1e5) && std::get<3>(capped),
                   "no calm stretch of a busy queue passes, even for a coarse precision");
    }
}

void
Reports(Check& check)
{
    MeasurementHelper helper;
    Measurement& delay = helper.AddObservations("delay").SetPercentiles({50, 50.0, 99.9});
    delay.Add(MilliSeconds(1));
    delay.Add(MilliSeconds(3));
    check.Equal(helper.GetMetrics().size(), 2, "the mean and the median");
    check.Near(helper.GetMetrics()["delay_p50"], 0.001, 0, "in seconds");
    check.True(Warns(helper, "delay_p99_9 needs a longer run"), "and no 99.9th percentile");
    delay.Add(NAN);
    check.True(Warns(helper, "leaves out 1 values that are not finite"), "a NaN is told of");
}

void
AnyOrderOfEnding(Check& check)
{
    const auto station = MakeQueue();
    {
        MeasurementHelper helper;
        helper.AddObservations("delay").Connect(station, "SojournTime");
        helper.StopAtPrecision(0.1, Seconds(20));
        RunUntil(10);
    }
    RunUntil(30);
    check.Equal(Simulator::Now(), Seconds(30), "the cap goes with its helper");
}

void
BadInput(Check& check)
{
    const auto station = MakeQueue();
    const std::string path = STATIONS;
    MeasurementHelper helper;
    Measurement& delay = helper.AddObservations("delay").Connect(station, "SojournTime");
    check.Refuses([&] { delay.Connect("/NodeList/7/DeviceList/*/MacTx"); }, "matches no object");
    check.Refuses([&] { delay.Connect(path + "Sojourn"); }, "has Arrival, Drop");
    check.Refuses([&] { delay.Connect("SojournTime"); }, "must be a Config path");
    check.Refuses([&] { delay.Connect(nullptr, "Rx"); }, "null object");
    check.Refuses([&] { delay.Connect(station, "Departure"); }, "need a number or a time");
    check.Refuses([&] { delay.Connect(station, "JobsInSystem"); }, "cannot mix");
    check.Refuses([&] { helper.AddTimeAverage("a").Connect(station, "SojournTime"); },
                  "needs a TracedValue");
    check.Refuses([&] { helper.AddRate("b", Seconds(1)).Connect(station, "JobsInSystem"); },
                  "needs a packet or an amount");
    check.Refuses([&] { helper.AddRate("c", Time()); }, "window=0");
    check.Refuses([&] { helper.AddObservations("delay"); }, "two estimates");
    check.Refuses([&] { helper.AddObservations("../x"); }, "cannot name");
    check.Refuses([&] { delay.SetPercentiles({100}); }, "percentile=100");
    check.Refuses([&] { helper.StopAtPrecision(5, Seconds(1)); }, "precision=5");
    check.Refuses([&] { helper.SetWarmup(Seconds(-1)); }, "warmup=-1");
    helper.StopAtPrecision(0.1, Seconds(100), {"delay_p95"});
    check.Refuses([] { Simulator::Run(); }, "there is no estimate delay_p95");
}

const Suite SUITE("stochastic-measurement",
                  {{"beside the monitor", BesideTheMonitor},
                   {"time averages", TimeAverages},
                   {"sums keep their history", SumsKeepTheirHistory},
                   {"foreign signatures", ForeignSignatures},
                   {"rates", Rates},
                   {"detected warm-up", DetectedWarmup},
                   {"stopping", Stopping},
                   {"reports", Reports},
                   {"any order of ending", AnyOrderOfEnding},
                   {"bad input", BadInput}});

} // namespace
} // namespace ns3::stochastic::test

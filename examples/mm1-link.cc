// SPDX-License-Identifier: GPL-2.0-only

// A queue made of packets: Poisson arrivals at a point-to-point link. LinkObserver turns a
// device's traces into the four events of a QueueMonitor. To measure a network that is not one
// queue, start from queue-disc-delay.cc.

#include "ns3/core-module.h"
#include "ns3/network-module.h"
#include "ns3/point-to-point-module.h"
#include "ns3/stochastic-module.h"

#include <cmath>
#include <deque>

using namespace ns3;
using namespace ns3::stochastic;

namespace
{

constexpr uint32_t PPP_HEADER = 2;
constexpr uint16_t IPV4_PROTOCOL = 0x0800; // PPP carries nothing but IP

struct Link
{
    uint64_t bitRate;
    uint32_t mtu;
    double meanSize;     // bytes of payload, before rounding and the MTU
    double interarrival; // seconds
    double duration;
    double warmup;
    std::string generator;

    /// A packet has whole bytes, at least one, and no more than the MTU.
    uint32_t ToPayload(double size) const
    {
        return static_cast<uint32_t>(std::clamp(std::round(size), 1.0, static_cast<double>(mtu)));
    }

    double GetServiceTime(double payload) const
    {
        return 8 * (payload + PPP_HEADER) / static_cast<double>(bitRate);
    }
};

/// The device is the server, and its transmit queue the waiting line.
class LinkObserver
{
  public:
    LinkObserver(const Ptr<NetDevice>& device, QueueMonitor& monitor)
        : m_monitor(monitor)
    {
        device->TraceConnectWithoutContext("MacTx", MakeCallback(&LinkObserver::Offered, this));
        device->TraceConnectWithoutContext("MacTxDrop", MakeCallback(&LinkObserver::Dropped, this));
        device->TraceConnectWithoutContext("PhyTxBegin",
                                           MakeCallback(&LinkObserver::Started, this));
        device->TraceConnectWithoutContext("PhyTxEnd", MakeCallback(&LinkObserver::Sent, this));
    }

  private:
    void Offered(Ptr<const Packet> packet)
    {
        m_jobs.push_back({packet->GetUid(), Simulator::Now(), {}, {}});
        m_monitor.NotifyArrival(m_jobs.back());
    }

    void Dropped(Ptr<const Packet> /* packet */)
    {
        m_monitor.NotifyDrop(m_jobs.back());
        m_jobs.pop_back();
    }

    void Started(Ptr<const Packet> /* packet */)
    {
        m_jobs.front().serviceStart = Simulator::Now();
        m_monitor.NotifyServiceStart(m_jobs.front());
    }

    void Sent(Ptr<const Packet> /* packet */)
    {
        m_jobs.front().departure = Simulator::Now();
        m_monitor.NotifyDeparture(m_jobs.front());
        m_jobs.pop_front();
    }

    QueueMonitor& m_monitor;
    std::deque<Job> m_jobs;
};

struct Sender
{
    const Link& link;
    Ptr<NetDevice> device;
    Ptr<RandomVariableStream> gap;
    Ptr<RandomVariableStream> size; // null for a fixed size

    void ScheduleNext()
    {
        Simulator::Schedule(Seconds(gap->GetValue()), &Sender::Send, this);
    }

    void Send()
    {
        device->Send(Create<Packet>(link.ToPayload(size ? size->GetValue() : link.meanSize)),
                     device->GetBroadcast(),
                     IPV4_PROTOCOL);
        ScheduleNext();
    }
};

Ptr<RandomVariableStream>
MakeExponential(const Link& link, double mean, int64_t stream)
{
    return CreateObjectWithAttributes<InverseExponentialRandomVariable>("Mean",
                                                                        DoubleValue(mean),
                                                                        "Bound",
                                                                        DoubleValue(0),
                                                                        "Generator",
                                                                        StringValue(link.generator),
                                                                        "Stream",
                                                                        IntegerValue(stream));
}

/// The exact theory for the packets as they are: M/G/1 on the moments of their service time.
PerMetric<std::optional<double>>
Solve(const Link& link, bool fixed)
{
    double mean = 0;
    double meanSquare = 0;
    for (uint32_t bytes = 1; bytes <= link.mtu; ++bytes)
    {
        const double atLeast = bytes == 1 ? 1 : std::exp(-(bytes - 0.5) / link.meanSize);
        const double more = bytes == link.mtu ? 0 : std::exp(-(bytes + 0.5) / link.meanSize);
        const double probability = fixed ? bytes == link.ToPayload(link.meanSize) : atLeast - more;
        mean += probability * link.GetServiceTime(bytes);
        meanSquare += probability * std::pow(link.GetServiceTime(bytes), 2);
    }
    return SolveMg1(1 / link.interarrival, mean, meanSquare);
}

PerMetric<BatchEstimate>
Simulate(const Link& link, bool fixed, const std::optional<std::string>& output)
{
    PointToPointHelper helper;
    helper.SetDeviceAttribute("DataRate", DataRateValue(DataRate(link.bitRate)));
    helper.SetDeviceAttribute("Mtu", UintegerValue(link.mtu));
    helper.SetQueue("ns3::DropTailQueue<Packet>", "MaxSize", StringValue("1000000p"));
    NodeContainer nodes;
    nodes.Create(2);
    const auto device = helper.Install(nodes).Get(0);

    QueueMonitor monitor(Seconds(link.warmup), 1, Seconds(link.duration));
    LinkObserver observer(device, monitor);
    Sender sender{link,
                  device,
                  MakeExponential(link, link.interarrival, 0),
                  fixed ? nullptr : MakeExponential(link, link.meanSize, 1)};
    sender.ScheduleNext();
    RunSimulatorUntil(Seconds(link.duration), fixed ? "fixed sizes" : "exponential sizes");

    if (output && !fixed)
    {
        WriteQueueFigures(
            *output,
            "Exponential packet sizes, beside the ideal M/M/1",
            monitor,
            link.warmup,
            MmckTheory(1 / link.interarrival, 1 / link.GetServiceTime(link.meanSize)));
    }
    auto estimates = monitor.GetEstimates();
    Simulator::Destroy();
    return estimates;
}

Link
ReadLink(const Program& program)
{
    Link link{};
    link.bitRate = program.GetCount("bitRate", 1, 1000000000000);
    link.mtu = program.GetCount("mtu", 1, UINT16_MAX);
    link.meanSize = static_cast<double>(program.GetCount("size", 1, link.mtu));
    link.interarrival = program.GetSeconds("interarrival");
    link.duration = program.GetSeconds("duration");
    link.warmup = program.GetSeconds("warmup", true);
    link.generator = program.GetGenerator().GetSpec();
    if (program.GetGenerator().seed)
    {
        program.Refuse("generator", "one seed would make gaps and sizes the same; leave it out");
    }
    if (link.warmup >= link.duration)
    {
        program.Refuse("warmup", "must end before --duration");
    }
    if (link.interarrival * GetStepsPerSecond() < DelaySampler::LEAST_MEAN_STEPS)
    {
        program.Refuse("interarrival", "must be at least 100 time steps");
    }
    if (link.GetServiceTime(link.meanSize) * GetStepsPerSecond() < DelaySampler::LEAST_MEAN_STEPS)
    {
        program.Refuse("bitRate", "must leave a packet at least 100 time steps");
    }
    return link;
}

void
Measure(const Program& program)
{
    const Link link = ReadLink(program);
    Report report;
    report.csv.columns = {"sizes", "metric", "mean", "half_width", "theory"};
    const std::string generator = GetEffectiveSpec(program.GetGenerator());
    report.json.Add("rng", DescribeRng(generator));
    for (const bool fixed : {false, true})
    {
        const std::string sizes = fixed ? "fixed" : "exponential";
        const auto theory = Solve(link, fixed);
        const auto estimates = Simulate(link, fixed, program.GetOutput());
        PerMetric<Estimate> shown;
        std::copy(estimates.begin(), estimates.end(), shown.begin());
        std::vector<std::string> warnings{"the link is overloaded, so there is no steady state"};
        if (const auto load = theory[UTILIZATION])
        {
            warnings =
                WarnOfShortRun(estimates,
                               link.duration - link.warmup,
                               MmckTheory(1 / link.interarrival, 1 / (*load * link.interarrival)));
        }
        else
        {
            std::for_each(shown.begin(), shown.end(), [](Estimate& estimate) {
                estimate.halfWidth.reset();
            });
        }
        for (const auto& warning : warnings)
        {
            report.warnings.push_back(std::string(sizes).append(" sizes: ").append(warning));
        }

        const Table table = TabulateQueue(shown, theory);
        report.text +=
            (fixed ? "Fixed sizes, beside M/D/1:\n"
                   : "Exponential sizes, beside M/G/1 for whole bytes, the header and the MTU:\n") +
            table.ToText() + "\n";
        report.json.Add(sizes, table.ToObject());
        for (auto row : table.rows)
        {
            row.insert(row.begin(), sizes);
            report.csv.rows.push_back(row);
        }
    }
    const auto naive =
        MmckTheory(1 / link.interarrival, static_cast<double>(link.bitRate) / (8 * link.meanSize))
            .Get(JOBS_IN_SYSTEM);
    report.json.Add("naive_jobs_in_system", naive);
    report.text +=
        "M/M/1 on the payload alone would give jobs_in_system = " + Json(naive).ToText() +
        ".\nTimes are in seconds, without propagation. Intervals are 95% batch means.\n" +
        QuoteRng(generator) + "\n";
    program.Print(report);
}

} // namespace

int
main(int argc, char* argv[])
{
    Program program(__FILE__,
                    "Sends Poisson packets over a point-to-point link, with exponential and with "
                    "fixed sizes,\nand sets the device's queue beside theory.");
    program.Add("bitRate", "of the link, in bit/s", "1000000");
    program.Add("size", "mean payload in bytes, before rounding and the MTU", "250");
    program.Add("mtu", "a larger payload is cut to this", "1500");
    program.Add("interarrival", "mean time between packets", "4ms");
    program.Add("duration", "end time", "2000s");
    program.Add("warmup", "time that is not measured", "0");
    program.Add("generator", "for gaps and sizes", DEFAULT_GENERATOR);
    program.Supersede("ns3::PointToPointNetDevice::DataRate", "--bitRate");
    program.Supersede("ns3::PointToPointNetDevice::Mtu", "--mtu");
    program.Supersede("ns3::DropTailQueue<Packet>::MaxSize", "a copy of this program");
    program.SupersedeType("ns3::InverseExponentialRandomVariable",
                          "--generator, --interarrival or --size");
    Program::PreferRadixScheduler();
    return program.Run(argc, argv, [&program] { Measure(program); });
}

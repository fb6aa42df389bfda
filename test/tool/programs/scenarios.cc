// SPDX-License-Identifier: GPL-2.0-only

// An ordinary ns-3 program that knows nothing of the module: scenarios NAME [NUMBER]

#include "ns3/double.h"
#include "ns3/error-model.h"
#include "ns3/global-value.h"
#include "ns3/packet.h"
#include "ns3/random-variable-stream.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/rng-stream.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

#include <csignal>
#include <cstring>
#include <functional>
#include <iomanip>
#include <iostream>
#include <malloc.h>
#include <map>
#include <sys/wait.h>
#include <unistd.h>

using namespace ns3;

/// @return a variable on @p stream, which is automatic if negative
__attribute__((noinline)) Ptr<UniformRandomVariable>
MakeVariable(int64_t stream)
{
    auto variable = CreateObject<UniformRandomVariable>();
    if (stream >= 0)
    {
        variable->SetStream(stream);
    }
    return variable;
}

__attribute__((noinline)) void
Draw(Ptr<UniformRandomVariable> variable, uint64_t count)
{
    for (uint64_t i = 0; i < count; ++i)
    {
        variable->GetValue();
    }
}

namespace
{

uint64_t g_number;

void
InChild(const std::function<void()>& action)
{
    if (fork() == 0)
    {
        action();
        _exit(0);
    }
    wait(nullptr);
}

void
Print()
{
    for (const auto& variable : {MakeVariable(0), MakeVariable(1)})
    {
        for (uint64_t i = 0; i < g_number; ++i)
        {
            std::cout << variable->GetValue() << '\n';
        }
    }
}

/// Every line shows one value twice.
void
Copy()
{
    RngStream stream(1, 2, 3);
    char fresh[sizeof stream];
    std::memcpy(fresh, static_cast<void*>(&stream), sizeof fresh);
    const double first = stream.RandU01();
    RngStream copy(stream);
    std::cout << stream.RandU01() << ' ' << copy.RandU01() << '\n';
    std::memcpy(static_cast<void*>(&stream), fresh, sizeof fresh);
    std::cout << first << ' ' << stream.RandU01() << '\n';
}

/// Lindley's recursion for M/M/1 at load 0.8.
void
Queue()
{
    auto gap = CreateObject<ExponentialRandomVariable>();
    auto service = CreateObject<ExponentialRandomVariable>();
    service->SetAttribute("Mean", DoubleValue(0.8));
    double wait = 0;
    double sum = 0;
    for (uint64_t i = 0; i < g_number; ++i)
    {
        const double work = wait + service->GetValue();
        wait = std::max(0.0, work - gap->GetValue());
        sum += wait;
    }
    std::cout << "wait: " << sum / g_number << " s\n";
}

void
Clean()
{
    auto idle = MakeVariable(-1);
    Draw(MakeVariable(-1), 3);
    Draw(MakeVariable(7), g_number);
}

void
Share()
{
    auto first = MakeVariable(5);
    auto second = MakeVariable(5);
    auto idle = MakeVariable(5);
    Draw(first, 2);
    Draw(second, 3);
}

void
AssignTwice()
{
    auto first = CreateObject<RateErrorModel>();
    auto second = CreateObject<RateErrorModel>();
    first->AssignStreams(5);
    second->AssignStreams(5);
    for (const auto& model : {first, second})
    {
        model->IsCorrupt(Create<Packet>(1));
    }
}

void
LeaveAutomatic()
{
    auto model = CreateObject<RateErrorModel>();
    model->IsCorrupt(Create<Packet>(1));
}

void
ShareInTurn()
{
    for (int i = 0; i < 3; ++i)
    {
        Simulator::Schedule(Seconds(i), [] { Draw(MakeVariable(5), 1); });
    }
    Simulator::Run();
}

void
ShareByFork()
{
    auto variable = MakeVariable(5);
    InChild([&] { Draw(variable, 2); });
    InChild([&] { Draw(variable, 2); });
}

void
Rerun()
{
    Draw(MakeVariable(5), 2);
    Draw(MakeVariable(5), 2);
}

void
RerunWithLeak()
{
    std::vector<Ptr<UniformRandomVariable>> kept;
    for (int i = 0; i < 2; ++i)
    {
        kept.push_back(MakeVariable(5));
        Simulator::Schedule(Seconds(1), &Draw, kept.back(), 2);
        Simulator::Run();
        Simulator::Destroy();
    }
}

void
RerunInChild()
{
    InChild([] { Draw(MakeVariable(5), 2); });
    Draw(MakeVariable(5), 2);
}

void
Reseed()
{
    auto variable = MakeVariable(5);
    for (int run = 1; run <= 3; ++run)
    {
        RngSeedManager::SetRun(run);
        variable->SetStream(5);
        Draw(variable, 2);
    }
}

void
ForkRuns()
{
    for (int run = 1; run <= 3; ++run)
    {
        InChild([run] {
            RngSeedManager::SetRun(run);
            Draw(MakeVariable(5), 10);
        });
    }
}

void
AssignLate()
{
    auto variable = MakeVariable(-1);
    Draw(variable, 4);
    variable->SetStream(9);
    Draw(variable, 1);
}

void
SetRunLate()
{
    auto variable = MakeVariable(5);
    Draw(variable, 1);
    RngSeedManager::SetRun(8);
    Draw(variable, 3);
}

/// The way in which --RngSeed takes effect.
void
BindSeedLate()
{
    auto variable = MakeVariable(5);
    GlobalValue::Bind("RngSeed", UintegerValue(4));
    Draw(variable, 3);
}

void
Collide()
{
    RngStream high(1, 0, (uint64_t{1} << 51U) + 1);
    RngStream next(1, 1, 1);
    std::cout << high.RandU01() << ' ' << next.RandU01() << '\n';
}

void
Crash()
{
    Draw(MakeVariable(5), 6);
    std::raise(static_cast<int>(g_number));
}

void
Echo()
{
    Draw(MakeVariable(0), 1);
    std::cout << std::cin.rdbuf() << std::flush;
    std::cerr << "to stderr\n";
    std::exit(static_cast<int>(g_number));
}

void
AwaitSignal()
{
    std::signal(SIGTERM, [](int) { _exit(42); });
    Draw(MakeVariable(0), 1);
    std::cout << "ready" << std::endl;
    sleep(60);
}

/// Prints how much the heap grows while many variables come and go.
void
Churn()
{
    Draw(MakeVariable(-1), 1);
    const auto before = mallinfo2().uordblks;
    {
        std::vector<Ptr<UniformRandomVariable>> variables;
        for (uint64_t i = 0; i < g_number; ++i)
        {
            variables.push_back(MakeVariable(-1));
            Draw(variables.back(), 1);
        }
    }
    std::cout << mallinfo2().uordblks - before << '\n';
}

void
FixRun()
{
    RngSeedManager::SetRun(3);
    Queue();
}

} // namespace

int
main(int argc, char* argv[])
{
    const std::map<std::string, void (*)()> scenarios{
        {"print", Print},
        {"copy", Copy},
        {"queue", Queue},
        {"clean", Clean},
        {"share", Share},
        {"assign-twice", AssignTwice},
        {"leave-automatic", LeaveAutomatic},
        {"share-in-turn", ShareInTurn},
        {"share-by-fork", ShareByFork},
        {"rerun", Rerun},
        {"rerun-with-leak", RerunWithLeak},
        {"rerun-in-child", RerunInChild},
        {"reseed", Reseed},
        {"fork-runs", ForkRuns},
        {"assign-late", AssignLate},
        {"set-run-late", SetRunLate},
        {"bind-seed-late", BindSeedLate},
        {"collide", Collide},
        {"crash", Crash},
        {"echo", Echo},
        {"await-signal", AwaitSignal},
        {"churn", Churn},
        {"fix-run", FixRun},
    };
    g_number = argc > 2 ? std::stoull(argv[2]) : 5;
    std::cout << std::setprecision(17);
    scenarios.at(argv[1])();
    return 0;
}

// SPDX-License-Identifier: GPL-2.0-only

// A small simulation, with flaws or harmless likenesses of them: unrepeatable WORD... [NUMBER]
// Node 3 has an event each second. A flaw comes in at 20.5 s, in an event of node 7.

#include "ns3/config.h"
#include "ns3/random-variable-stream.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/simulator.h"
#include "ns3/system-path.h"
#include "ns3/uinteger.h"

#include <chrono>
#include <csignal>
#include <fstream>
#include <functional>
#include <iostream>
#include <map>
#include <memory>
#include <random>
#include <sys/random.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

using namespace ns3;

uint64_t g_number;
Ptr<UniformRandomVariable> g_variable;

void
Tick(uint64_t left)
{
    g_variable->GetValue();
    if (left > 1)
    {
        Simulator::Schedule(Seconds(1), &Tick, left - 1);
    }
}

struct Receiver
{
    virtual ~Receiver() = default;

    virtual void Receive()
    {
    }
};

Receiver g_receiver;

/// Makes the next event of node 7 depend on @p value. It comes before the next tick.
void
Send(uint64_t value)
{
    Simulator::Schedule(NanoSeconds(1 + value % 499'999'993), &Receiver::Receive, &g_receiver);
}

template <typename Clock>
uint64_t
Read()
{
    return Clock::now().time_since_epoch().count();
}

void
UseDevice()
{
    Send(std::random_device()());
}

void
UseRand()
{
    Send(rand());
}

void
UseDrand48()
{
    Send(drand48() * 1e9);
}

void
UseRandR()
{
    unsigned state = time(nullptr);
    Send(rand_r(&state));
}

void
UseGetrandom()
{
    uint64_t value = 0;
    Send(getrandom(&value, sizeof value, 0) == sizeof value ? value : 0);
}

void
UseUrandom()
{
    uint64_t value = 0;
    std::ifstream("/dev/urandom").read(reinterpret_cast<char*>(&value), sizeof value);
    Send(value);
}

void
UseClock()
{
    Send(Read<std::chrono::system_clock>());
}

void
UsePointerOrder()
{
    std::map<std::shared_ptr<int>, uint64_t> delays;
    for (const uint64_t delay : {10, 20})
    {
        delays[std::make_shared<int>()] = delay;
    }
    Send(delays.begin()->second);
}

__attribute__((noinline)) uint64_t
ReadFreshMember()
{
    const std::unique_ptr<volatile uint64_t> member(new uint64_t);
    return *member;
}

void
UseFreshLocal()
{
    volatile uint64_t locals[64];
    Send(locals[0]);
}

void
MakeTemporaryNames()
{
    char name[] = "file-XXXXXX";
    close(mkstemp(name));
    unlink(name);
    SystemPath::MakeTemporaryDirectoryName();
}

void
LogPeakMemory()
{
    std::ifstream status("/proc/self/status");
    for (std::string line; std::getline(status, line);)
    {
        if (line.rfind("VmHWM:", 0) == 0)
        {
            std::ofstream(std::getenv("PEAK_LOG"), std::ios::app) << line << '\n';
        }
    }
}

void
SeedFromTime()
{
    RngSeedManager::SetSeed(time(nullptr));
}

void
RunFromMicroseconds()
{
    timeval now{};
    gettimeofday(&now, nullptr);
    Config::SetGlobal("RngRun", UintegerValue(now.tv_sec * 1'000'000 + now.tv_usec));
}

void
Simulate(const std::function<void()>& flaw)
{
    g_variable = CreateObject<UniformRandomVariable>();
    Simulator::ScheduleWithContext(3, Seconds(1), &Tick, 100);
    Simulator::ScheduleWithContext(7, Seconds(20.5), [flaw] { flaw(); });
    Simulator::Run();
    std::cout << "last: " << g_variable->GetValue() << '\n';
    Simulator::Destroy();
}

void
SimulateInChildren(const std::function<void()>& flaw)
{
    for (int run = 1; run <= 3; ++run)
    {
        if (fork() == 0)
        {
            // The children start in another order once the heap is mirrored.
            const auto a = std::make_unique<int>();
            const auto b = std::make_unique<int>();
            usleep(50000 * (a < b ? run : 4 - run));
            RngSeedManager::SetRun(run);
            Simulate(run == 2 ? flaw : [] {});
            _exit(0);
        }
    }
    while (wait(nullptr) > 0)
    {
    }
}

/// What happens in the event at 20.5 s.
const std::map<std::string, std::function<void()>> FLAWS{
    {"none", [] { Send(g_number); }},
    {"stdin", [] { Send(std::cin.get()); }},
    {"device", UseDevice},
    {"rand", UseRand},
    {"drand48", UseDrand48},
    {"rand_r", UseRandR},
    {"getrandom", UseGetrandom},
    {"urandom", UseUrandom},
    {"twister", [] { Send(std::mt19937(5)()); }},
    {"temporary", MakeTemporaryNames},
    {"clock", UseClock},
    {"process-id", [] { Send(getpid()); }},
    {"pointer-order", UsePointerOrder},
    {"fresh-member", [] { Send(ReadFreshMember()); }},
    {"fresh-local", UseFreshLocal},
    {"fresh-draws", [] { ReadFreshMember() ? g_variable->GetValue() : 0; }},
    {"fresh-stop", [] { ReadFreshMember() ? Simulator::Stop() : void(); }},
    {"fresh-crash", [] { ReadFreshMember() ? std::raise(SIGTERM) : 0; }},
    {"fresh-file", [] { std::ofstream("result.txt") << "a\nsum " << ReadFreshMember() << '\n'; }},
    {"fresh-late",
     [] { Tick(g_number), Simulator::Schedule(Seconds(g_number), &Send, ReadFreshMember()); }},
    {"many", [] { Tick(g_number), Simulator::ScheduleDestroy(&LogPeakMemory); }},
    {"cancel", [] { Send(g_number), Simulator::Schedule(Seconds(1), &UseClock).Cancel(); }},
    {"address", [] { std::cout << std::make_unique<int>().get() << '\n'; }},
    {"input", [] { Send(std::ifstream("input.txt").get()), std::ofstream("output.txt") << 1; }},
    {"kill", [] { std::raise(SIGKILL); }},
    {"sleep", [] { std::cout << getpid() << std::endl, sleep(100); }},
    {"meet", [] { std::cout << 'x' << std::flush, std::cin.get(); }},
};

/// What happens before the simulation.
const std::map<std::string, std::function<void()>> PREPARATIONS{
    {"seed-time", SeedFromTime},
    {"seed-chrono",
     [] { RngSeedManager::SetSeed(Read<std::chrono::system_clock>() % (1U << 31U)); }},
    {"seed-scrambled", [] { RngSeedManager::SetSeed(1 + time(nullptr) % 997); }},
    {"run-microseconds", RunFromMicroseconds},
    {"seed-fixed", [] { Read<std::chrono::steady_clock>(), RngSeedManager::SetSeed(12345); }},
    {"srand-fixed", [] { srand(7); }},
    {"srand-time", [] { srand(time(nullptr)); }},
    {"srand-scrambled", [] { srand(time(nullptr) % 997); }},
    {"rand-first", [] { g_number = rand(); }},
    {"temporary-first", MakeTemporaryNames},
    {"print-twister", [] { std::cout << std::mt19937(time(nullptr))() << '\n'; }},
    {"print-date",
     [] {
         const time_t now = time(nullptr);
         std::cout << ctime(&now) << now << '\n';
     }},
    {"print-duration",
     [] {
         const uint64_t start = Read<std::chrono::steady_clock>();
         std::ofstream("log.txt") << Read<std::chrono::system_clock>() << '\n';
         std::cerr << "took " << Read<std::chrono::steady_clock>() - start << " ns\n";
     }},
};

int
main(int argc, char* argv[])
{
    std::function<void()> flaw = FLAWS.at("none");
    auto* simulate = Simulate;
    for (const std::string& word : std::vector<std::string>(argv + 1, argv + argc))
    {
        if (FLAWS.count(word))
        {
            flaw = FLAWS.at(word);
        }
        else if (PREPARATIONS.count(word))
        {
            PREPARATIONS.at(word)();
        }
        else if (word == "children")
        {
            simulate = SimulateInChildren;
        }
        else
        {
            g_number = std::stoull(word);
        }
    }
    simulate(flaw);
    return 0;
}

// SPDX-License-Identifier: GPL-2.0-only

// Feeds a generator to a test battery. `utils/stochastic battery` builds and calls it:
//   battery SPEC stream|streams|runs FIRST_RUN raw
//   battery SPEC stream|streams|runs FIRST_RUN smallcrush|crush|bigcrush TEST

#include "stochastic-interleaved-engine.h"

#include <array>
#include <cstdio>
#include <iostream>

#ifdef HAVE_TESTU01
extern "C"
{
#include <testu01/bbattery.h>
#include <testu01/swrite.h>
#include <testu01/unif01.h>
}
#endif

using namespace ns3::stochastic;

namespace
{

constexpr uint64_t NEIGHBOURS = 16;

std::vector<StreamId>
ChooseStreams(const std::string& form, uint64_t run)
{
    std::vector<StreamId> ids;
    for (uint64_t i = 0; i < (form == "stream" ? 1 : NEIGHBOURS); ++i)
    {
        ids.push_back({1,
                       StreamId::FIRST_ASSIGNED + (form == "streams" ? i : 0),
                       run + (form == "runs" ? i : 0)});
    }
    return ids;
}

void
WriteWords(Engine& engine)
{
    std::array<uint32_t, 4096> words{};
    do
    {
        for (auto& word : words)
        {
            word = NextWord(engine);
        }
    } while (std::fwrite(words.data(), sizeof words, 1, stdout) == 1);
}

#ifdef HAVE_TESTU01
Engine* g_engine;

/// Runs one test, and prints its statistics in the battery's order.
void
RunTestU01(Engine& engine, std::string name, const std::string& battery, size_t test)
{
    g_engine = &engine;
    swrite_Basic = 0;
    unif01_Gen* source = unif01_CreateExternGen01(name.data(), [] { return g_engine->Next(); });
    std::vector<int> repeats(201);
    repeats.at(test) = 1;
    if (battery == "smallcrush")
    {
        bbattery_RepeatSmallCrush(source, repeats.data());
    }
    else if (battery == "crush")
    {
        bbattery_RepeatCrush(source, repeats.data());
    }
    else
    {
        bbattery_RepeatBigCrush(source, repeats.data());
    }
    unif01_DeleteExternGen01(source);

    // The summary leaves out the p-values that pass, and rounds the others.
    for (int i = 0; i < bbattery_NTests; ++i)
    {
        std::printf("p-value\t%.17g\t%s\n", bbattery_pVal[i], bbattery_TestNames[i]);
    }
}
#endif

} // namespace

int
main(int argc, char* argv[])
{
    try
    {
        const std::vector<std::string> args(argv + 1, argv + argc);
        const Generator generator = ParseGenerator(args.at(0), "--generator");
        if (generator.seed && args.at(1) != "stream")
        {
            throw std::invalid_argument("a spec with seed= has only one stream; use --form stream");
        }
        InterleavedEngine engine(generator, ChooseStreams(args.at(1), std::stoull(args.at(2))));
        if (args.at(3) == "raw")
        {
            WriteWords(engine);
        }
#ifdef HAVE_TESTU01
        else
        {
            RunTestU01(engine, generator.GetSpec(), args[3], std::stoul(args.at(4)));
        }
#endif
        return 0;
    }
    catch (const std::exception& error)
    {
        std::cerr << error.what() << '\n';
        return 2;
    }
}

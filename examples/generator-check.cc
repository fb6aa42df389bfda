// SPDX-License-Identifier: GPL-2.0-only

// Tells whether a generator, or a file of numbers, is fit for simulation.

#include "ns3/rng-seed-manager.h"
#include "ns3/stochastic-generator-report.h"
#include "ns3/stochastic-interleaved-engine.h"
#include "ns3/stochastic-number-file.h"

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <system_error>

using namespace ns3;
using namespace ns3::stochastic;

namespace
{

constexpr uint64_t MIN_COUNT = 100;
constexpr uint64_t MAX_COUNT = 100000000;
constexpr uint64_t MAX_BINS = 1000000;
constexpr size_t MAX_LAGS = 100;

/// The sequence of a variable with Stream=0.
StreamId
GetStream()
{
    return {RngSeedManager::GetSeed(), StreamId::FIRST_ASSIGNED, RngSeedManager::GetRun()};
}

std::vector<double>
Draw(const Generator& generator, uint64_t count)
{
    const auto engine = generator.MakeEngine(GetStream());
    std::vector<double> values(count);
    std::generate(values.begin(), values.end(), [&engine] { return engine->Next(); });
    return values;
}

/// @return the generator with each of --seeds, or else as it is
std::vector<Generator>
ReadStreams(const Program& program)
{
    const Generator generator = program.GetGenerator();
    if (!program.Has("seeds"))
    {
        return {generator};
    }
    std::vector<Generator> streams;
    for (const auto& spec : program.GetSeededSpecs("seeds", generator))
    {
        streams.push_back(ParseGenerator(spec));
    }
    return streams;
}

void
WriteRaw(const Program& program)
{
    const auto streams = ReadStreams(program);
    if (streams.size() > 1)
    {
        program.Refuse("seeds", "must be one seed with --raw");
    }
    const auto engine = streams.front().MakeEngine(GetStream());
    std::signal(SIGPIPE, SIG_IGN);
    std::setvbuf(stdout, nullptr, _IONBF, 0);
    std::array<uint32_t, 16384> words{};
    for (uint64_t left = program.Has("count") ? program.GetCount("count", 1, UINT64_MAX)
                                              : UINT64_MAX;
         left > 0;)
    {
        const size_t count = std::min<uint64_t>(left, words.size());
        std::generate_n(words.begin(), count, [&engine] { return NextWord(*engine); });
        if (std::fwrite(words.data(), sizeof(uint32_t), count, stdout) != count)
        {
            if (errno == EPIPE)
            {
                return;
            }
            throw std::system_error(errno, std::generic_category(), "cannot write");
        }
        left -= count;
    }
}

NumberFile
ReadFile(const Program& program, uint64_t count)
{
    LineReader reader(program.GetText("file"));
    NumberFile file = ReadNumberFile(reader,
                                     program.Has("count") ? count : MAX_COUNT + 1,
                                     program.GetText("column"));
    const uint64_t least = program.Has("count") ? count : MIN_COUNT;
    if (file.values.size() < least)
    {
        reader.RefuseFile("too few values: it holds " + std::to_string(file.values.size()) +
                          ", and " + std::to_string(least) + " are needed");
    }
    if (file.values.size() > MAX_COUNT)
    {
        reader.RefuseFile("it holds more than 10^8 values; test its start with --count");
    }
    return file;
}

void
Check(const Program& program)
{
    const uint64_t count = program.GetCount("count", MIN_COUNT, MAX_COUNT);
    uint64_t bins = program.Has("bins") ? program.GetCount("bins", 2, MAX_BINS) : 0;
    const auto lags = program.GetCounts("lags", 1, MAX_COUNT);
    if (lags.size() > MAX_LAGS)
    {
        program.Refuse("lags", "must be at most 100 lags");
    }

    GeneratorEvidence evidence;
    if (program.Has("file"))
    {
        NumberFile file = ReadFile(program, count);
        evidence.file = program.GetText("file");
        evidence.values = std::move(file.values);
        evidence.verdict.warnings = file.warnings;
    }
    else
    {
        const auto streams = ReadStreams(program);
        evidence.generator = streams.front();
        if (streams.size() > 1)
        {
            for (const auto& stream : streams)
            {
                evidence.seeds.push_back(*stream.seed);
            }
            evidence.verdict.JudgeSeeds(streams.front(), evidence.seeds, count);
        }
        evidence.verdict.JudgeStructure(streams.front(), GetStream(), count);
        evidence.values = Draw(streams.front(), count);
    }

    const size_t size = evidence.values.size();
    if (*std::max_element(lags.begin(), lags.end()) >= size)
    {
        program.Refuse("lags", "must be below the " + std::to_string(size) + " values");
    }
    bins = bins != 0 ? bins : std::min<uint64_t>(100, size / 10);
    evidence.verdict.JudgeSample(evidence.values, bins, lags);
    if (const auto directory = program.GetOutput())
    {
        WriteGeneratorFigures(*directory, evidence, Draw(ParseGenerator("mrg32k3a"), size), bins);
    }
    program.Print(ReportGenerator(evidence));
}

} // namespace

int
main(int argc, char* argv[])
{
    Program program(__FILE__,
                    "Tests a generator or a file of numbers in [0, 1], and gives a verdict with "
                    "its reasons.\nA fail is a result: the exit status is 0.");
    program.Add("generator",
                "such as randu, philox or lcg:m=100,a=13,c=1,seed=1",
                DEFAULT_GENERATOR);
    program.Add("file", "a file with one number to a line, in place of a generator");
    program.Add("column", "of a file that is a table: its heading, or its number from 1");
    program.Add("count", "values to test, 100 to 10^8; of a file, all by default", "1000000");
    program.Add("bins", "for chi-square, 2 to 10^6; by default 100, or a tenth of the values");
    program.Add("lags", "for autocorrelation, up to 100 of them", "1,2,3,5,50");
    program.Add("seeds", "seeds of parallel streams to check as a set; the tests use the first");
    program.Add("raw", "write 32-bit words for dieharder -g 200, without end unless --count");

    return program.Run(argc, argv, [&program] {
        if (program.Has("file") &&
            (program.Has("generator") || program.Has("seeds") || program.GetFlag("raw")))
        {
            program.Refuse("file", "cannot go with --generator, --seeds or --raw");
        }
        if (program.Has("column") && !program.Has("file"))
        {
            program.Refuse("column", "needs --file");
        }
        (program.GetFlag("raw") ? WriteRaw : Check)(program);
    });
}

// SPDX-License-Identifier: GPL-2.0-only

// Usage: print-quantiles UNIFORMS MOMENTS [--ns3::InverseRandomVariable::ATTRIBUTE=VALUE...]
// Prints that many moments, and then the value for each of the uniforms in a file.

#include "ns3/command-line.h"
#include "ns3/inverse-random-variable.h"
#include "ns3/stochastic-spec-fields.h"
#include "ns3/string.h"

#include <cstdio>
#include <fstream>

using namespace ns3;
using namespace ns3::stochastic;

namespace
{

class FileEngine : public Engine
{
  public:
    explicit FileEngine(const std::string& path)
        : m_file(path)
    {
    }

    double Next() override
    {
        double u = 0;
        m_file >> u;
        return u;
    }

    double GetStep() const override
    {
        return 0x1p-53;
    }

  private:
    std::ifstream m_file;
};

} // namespace

int
main(int argc, char* argv[])
{
    std::string path;
    uint32_t moments = 0;
    CommandLine cmd;
    cmd.AddNonOption("uniforms", "a file with one on each line", path);
    cmd.AddNonOption("moments", "how many to print", moments);
    cmd.Parse(argc, argv);
    RegisterGenerator("file", [&path](SpecFields& fields) {
        Generator generator = fields.MakeGenerator(0, 0);
        generator.make = [&path](StreamKey) { return std::make_unique<FileEngine>(path); };
        return generator;
    });

    const auto variable = CreateObject<InverseRandomVariable>();
    variable->SetAttribute("Generator", StringValue("file"));
    for (uint32_t order = 1; order <= moments; ++order)
    {
        std::printf("%.17g\n", variable->GetMoment(order));
    }
    std::ifstream file(path);
    for (std::string line; std::getline(file, line);)
    {
        std::printf("%.17g\n", variable->GetValue());
    }
    return 0;
}

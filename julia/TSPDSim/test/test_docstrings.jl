using TSPDSim

const SOURCE = dirname(pathof(TSPDSim))
const EXAMPLE = r"^```jldoctest\n(.*?)^```"ms

files = [joinpath(folder, name) for (folder, _, names) in walkdir(SOURCE) for name in names]
examples = [found[1] for file in files for found in eachmatch(EXAMPLE, read(file, String))]

@testset "the examples print what they show" begin
    @test length(examples) >= 12
    for example in examples
        page = Module()
        Core.eval(page, :(using TSPDSim))
        for entry in split(example, "julia> "; keepempty = false)
            code, shown = split(entry, "\n"; limit = 2)
            value = include_string(page, code)
            printed = endswith(code, ";") ? "" : Base.invokelatest(repr, "text/plain", value)
            @test printed == strip(shown)
        end
    end
end

# Runs every `test_*.jl` below this folder, or those whose path contains an argument.
using Test
using TSPDSim

files = [joinpath(folder, name) for (folder, _, names) in walkdir(@__DIR__) for name in names]
is_test(path) = startswith(basename(path), "test_")
is_wanted(path) = isempty(ARGS) || any(word -> occursin(word, relpath(path, @__DIR__)), ARGS)

@testset "TSPDSim" begin
    for path in sort(filter(path -> is_test(path) && is_wanted(path), files))
        @testset "$(relpath(path, @__DIR__))" begin
            # A module for each file keeps their helpers apart.
            @eval module $(gensym())
            using Test
            include($path)
            end
        end
    end
end

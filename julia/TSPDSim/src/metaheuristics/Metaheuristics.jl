module Metaheuristics

using ..Basics

end

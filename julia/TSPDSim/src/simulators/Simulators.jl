module Simulators

using ..Basics

end

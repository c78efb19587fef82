module Hybrid

using ..Basics

end

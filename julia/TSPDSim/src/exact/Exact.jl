module Exact

using ..Basics

end

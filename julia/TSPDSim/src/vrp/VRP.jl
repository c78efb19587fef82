module VRP

using ..Basics

end

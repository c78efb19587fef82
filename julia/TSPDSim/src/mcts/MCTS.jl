module MCTS

using ..Basics

end

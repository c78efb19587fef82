module Fleet

using ..Basics

end

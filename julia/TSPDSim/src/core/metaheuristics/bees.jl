# The proportions of the colony are those of Zhang et al.'s Table VII.
const SELECTED_SHARE = 0.9 # of the scouts
const ELITE_SHARE = 0.2    # of the selected sites, which get twice the recruits
const RECRUIT_SHARE = 0.1  # of the scouts, for each selected site
const FINAL_RADIUS = 0.1   # of the sequence's length

"""
    bees_search(landscape, start, stop, rng; scouts=30) -> Vector{Int}

The bees algorithm. In an iteration, recruits try moves around each of the better sites, which
goes to the best of them, and the worst sites are abandoned for random ones. The moves get shorter
as the search goes on.
"""
function bees_search(
    landscape::Landscape,
    start::Vector{Int},
    stop::Stop,
    rng::Rng;
    scouts::Int = 30,
)
    best = Record(landscape, start, stop)
    has_moves(start) || return best.sequence
    sites = [Record(copy(start), best.cost) for _ in 1:scouts]
    foreach(site -> scout!(site, landscape, rng), sites[2:end])
    selected, recruits = ceil(Int, SELECTED_SHARE * scouts), ceil(Int, RECRUIT_SHARE * scouts)
    iteration = 0
    while (fraction = progress(stop, iteration)) < 1
        report!(stop, fraction)
        reach = max(2, round(Int, length(start) * FINAL_RADIUS^fraction))
        sort!(sites; by = site -> site.cost, alg = InsertionSort)
        for (rank, site) in enumerate(sites)
            out_of_time(stop) && break
            if rank > selected
                scout!(site, landscape, rng)
            else
                is_elite = rank <= ELITE_SHARE * selected
                forage!(site, landscape, is_elite ? 2 * recruits : recruits, reach, rng)
            end
            improved!(stop, offer!(best, site.sequence, site.cost))
        end
        iteration += 1
    end
    return best.sequence
end

function scout!(site::Record, landscape::Landscape, rng::Rng)
    shuffle!(rng, view(site.sequence, 2:(length(site.sequence) - 1)))
    site.cost = sequence_cost(landscape, site.sequence)
    return site
end

function forage!(site::Record, landscape::Landscape, recruits::Int, reach::Int, rng::Rng)
    chosen, lowest = SequenceMove(SWAP, 2, 3), Inf
    for _ in 1:recruits
        move = random_move(rng, site.sequence, reach)
        proposed = cost_after(landscape, site.sequence, site.cost, move)
        proposed < lowest && ((chosen, lowest) = (move, proposed))
    end
    # Equal costs are accepted, since a min-max objective is flat almost everywhere.
    if lowest <= site.cost
        apply!(site.sequence, chosen)
        site.cost = lowest
    end
    return site
end

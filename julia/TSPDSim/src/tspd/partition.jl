function partition end

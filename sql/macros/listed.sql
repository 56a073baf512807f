-- A group's texts in order, for a message. Thousands of small areas would drown it, so it names at most sixty.
create macro macros.listed(x) as
array_to_string(min(x, 60), ', ') || if(count(x) > 60, format(' and {:,} more', count(x) - 60), '')

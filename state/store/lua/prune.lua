-- Removes a log unless it is under lease, and returns whether it did.
if redis.call('EXISTS', lease) == 1 then
  return 0
end
redis.call('DEL', state, log)
return 1

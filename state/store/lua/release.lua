-- Gives up the lease, if it is still that of the holder in ARGV[1].
if redis.call('GET', lease) == ARGV[1] then
  redis.call('DEL', lease)
end
return 'ok'

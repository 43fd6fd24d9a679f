local epoch, seq = head()
if epoch == '' then
  return false
end
local reply = describe(epoch, seq)
for _, entry in ipairs(redis.call('XRANGE', log, ARGV[1], '+')) do
  reply[#reply + 1] = entry[2][2]
end
return reply

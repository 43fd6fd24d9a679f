-- Returns the log's Head and then its updates from number ARGV[1] on, or nil if
-- there is no log.
local epoch, seq = head()
if epoch == '' then
  return false
end
local reply = describe(epoch, seq)
for _, entry in ipairs(redis.call('XRANGE', log, ARGV[1], '+')) do
  -- An entry is its id and then its one field, as a name and a value.
  local field = entry[2]
  table.insert(reply, field[2])
end
return reply

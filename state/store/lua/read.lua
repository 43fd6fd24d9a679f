-- Returns the log's Head and then its updates from number ARGV[1] on, at most
-- ARGV[2] of them. It returns nil if there is no log.

-- Returns why Redis is rejecting writes, or ''. It tries a write that changes nothing, so that
-- nodes which only read find out too. Errors from a replica or for a read-only user do not count.
local function unwritable()
  local message = error_message(redis.pcall('HSETNX', state, 'epoch', '')) or ''
  for _, cause in ipairs({'OOM', 'MISCONF', 'NOREPLICAS'}) do
    if string.find(message, cause, 1, true) then
      return cause
    end
  end
  return ''
end

local epoch, seq = head()
if epoch == '' then
  return false
end
local reply = head_reply(epoch, seq, unwritable())
if ARGV[2] == '0' then
  return reply
end
for _, entry in ipairs(redis.call('XRANGE', log, ARGV[1], '+', 'COUNT', ARGV[2])) do
  -- An entry is its id and then its one field, as a name and a value.
  local field = entry[2]
  table.insert(reply, field[2])
end
return reply

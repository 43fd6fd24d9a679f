-- Replaces a document if it still equals `was`. Returns 1 if it now has the new text, and otherwise 0.
local documents = KEYS[1]
local name, was, text, channel, notice = unpack(ARGV)

local stored = redis.call('HGET', documents, name) or ''
if stored == text then
  return 1
end
if stored ~= was then
  return 0
end

if text == '' then
  redis.call('HDEL', documents, name)
else
  redis.call('HSET', documents, name, text)
end
-- Use pcall: the write has succeeded, even if this user's ACL forbids publishing.
redis.pcall('PUBLISH', channel, notice)
return 1

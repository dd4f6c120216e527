import * as Dialog from '@radix-ui/react-dialog'
import { useMutation } from '@tanstack/react-query'
import { useState } from 'react'
import { mutationOptions } from 'request-group/query'
import { AddTask, api, ListTasks } from './api'

export function NewTask({ teamId }: { teamId: number }) {
  const [isOpen, setOpen] = useState(false)
  const [title, setTitle] = useState('')
  const { mutate, isPending } = useMutation({
    // The drawer closes once the list has been fetched again.
    ...mutationOptions(api, AddTask, { invalidates: [ListTasks] }),
    onSuccess() {
      setOpen(false)
      setTitle('')
    },
  })

  return (
    <Dialog.Root open={isOpen} onOpenChange={setOpen}>
      <Dialog.Trigger>New task</Dialog.Trigger>
      <Dialog.Portal>
        <Dialog.Overlay className="overlay" />
        <Dialog.Content className="drawer" aria-describedby={undefined}>
          <form
            onSubmit={(event) => {
              event.preventDefault()
              mutate({ params: { teamId }, body: { title, done: false } })
            }}
          >
            <Dialog.Title>New task</Dialog.Title>
            <label>
              Body <input required value={title} onChange={({ target }) => setTitle(target.value)} />
            </label>
            <footer>
              <Dialog.Close>Cancel</Dialog.Close>
              <button disabled={isPending}>Add</button>
            </footer>
          </form>
        </Dialog.Content>
      </Dialog.Portal>
    </Dialog.Root>
  )
}
